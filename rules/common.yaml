format: 1
description: Only a base for other packs - headers, codes, months and letter forms.

# Headers are compared without regard to case, spaces and punctuation; the best comes first.
# A bare "name" is the given name if the list also has a surname, and else the full name.
headers:
  record_id: [record_id, id, rec_id, record, record_no, record_number, row_id, case_id, case_no,
    case_number, patient_id, patient_no, unique_id, serial, serial_no, registration_number,
    RegNo, PatientRecordID, patientIdNumber,
    ردیف, شناسه, شماره ثبت, شماره پرونده, کد بیمار, رقم السجل, رقم الملف, номер записи]
  surname: [surname, last_name, family_name, family, lname, FamN, nameLast,
    نام خانوادگی, نام خانوادگی بیمار, فامیل, نام فامیل, فامیلی, شهرت, اسم العائلة, اللقب, фамилия,
    nom de famille, apellido, apellidos, nachname, familienname, cognome, sobrenome, soyad, soyadı]
  given_name: [given_name, given_names, given, first_name, first_names, forename, forenames, fname,
    FirstN, nameFirst, نام کوچک, الاسم الأول, имя, prénom, vorname, name, نام, الاسم, nombre]
  father_name: [father_name, father, fathers_name, "father's name", name_of_father, patronymic,
    نام پدر, پدر, اسم الأب, отчество]
  full_name: [full_name, patient_name, name_of_patient,
    نام و نام خانوادگی, نام و نام خانوادگی بیمار, نام کامل, نام بیمار, الاسم الكامل,
    اسم المريض, фио, nombre completo, name, نام, الاسم, nombre]
  sex: [sex, gender, sexAssignedAtBirth, جنس, جنسیت, الجنس, пол, sexe, sexo, geschlecht, cinsiyet]
  age: [age, age_years, age_in_years, age_at_diagnosis, age_at_dx, سن, سن بیمار, سن تشخیص,
    سن هنگام تشخیص, العمر, возраст, edad, idade]
  birth_date: [birth_date, date_of_birth, dob, birthday, born, BirthD,
    تاریخ تولد, تولد, تاريخ الميلاد, تاريخ الولادة, дата рождения, date de naissance,
    fecha de nacimiento, geburtsdatum]
  event_date: [event_date, diagnosis_date, date_of_diagnosis, dx_date, incidence_date,
    date_of_incidence, InciD, تاریخ تشخیص, تاریخ بروز, تاريخ التشخيص, дата диагноза]
  birth_year: [birth_year, year_of_birth, yob, birth_yr, dob_year, سال تولد, سنة الميلاد, год рождения]
  birth_month: [birth_month, month_of_birth, dob_month, ماه تولد, شهر الميلاد, месяц рождения]
  birth_day: [day_of_birth, dob_day, birth_dd, روز تولد, يوم الميلاد]
  event_year: [event_year, diagnosis_year, year_of_diagnosis, dx_year, incidence_year,
    year_of_incidence, سال تشخیص, سال بروز, سنة التشخيص, год диагноза]
  event_month: [event_month, diagnosis_month, month_of_diagnosis, dx_month, incidence_month,
    ماه تشخیص, شهر التشخيص]
  event_day: [event_day, diagnosis_day, day_of_diagnosis, dx_day, incidence_day, روز تشخیص, يوم التشخيص]
  national_id: [national_id, national_code, national_number, national_id_number, nid, ssn,
    nhs_number, personal_id, socialSecurityNumber,
    کد ملی, شماره ملی, الرقم الوطني, الرقم القومي, رقم الهوية, снилс]
  province: [province, region, governorate, addrAtDxState, استان, استان محل سکونت, المحافظة,
    область, регион, provincia]
  site: [site, cancer_site, tumour_site, tumor_site, topography, topo, Top, primarySite,
    ICD-O, ICD-10, ICD code, ICD,
    توپوگرافی, کد توپوگرافی, محل تومور, محل سرطان, موقع الورم, локализация]

codes:
  sex:
    male: [male, m, 1, man, boy, مرد, مذکر, پسر, آقا, ذكر, м, муж, мужской, мужчина,
      homme, masculin, masculino, hombre, männlich, erkek]
    female: [female, f, 2, woman, girl, زن, مونث, مؤنث, دختر, خانم, أنثى, ж, жен, женский, женщина,
      femme, féminin, femenino, feminino, mujer, weiblich, kadın]

# "Na", "Nan" and "Null" are names, so they are not here.
unknown: [unknown, unk, not known, not stated, not recorded, not available, not given, missing,
  n/a, none, no name, unnamed, anonymous, xxx,
  نامشخص, نا مشخص, نامعلوم, نا معلوم, ناشناس, ندارد, ثبت نشده, مجهول, مجهول الهویه, غير معروف,
  неизвестно, неизвестен, неизвестна, нет данных, inconnu, desconocido, unbekannt]

months:
  gregorian:
    1: [january, jan, ژانویه, يناير, январь, января, янв, janvier, enero, januar]
    2: [february, feb, فوریه, فبراير, февраль, февраля, фев, février, febrero, februar]
    3: [march, mar, مارس, март, марта, мар, mars, marzo, märz]
    4: [april, apr, آوریل, أبريل, апрель, апреля, апр, avril, abril]
    5: [may, مه, مايو, май, мая, mai, mayo]
    6: [june, jun, ژوئن, يونيو, июнь, июня, июн, juin, junio, juni]
    7: [july, jul, ژوئیه, جولای, يوليو, июль, июля, июл, juillet, julio, juli]
    8: [august, aug, اوت, آگوست, أغسطس, август, августа, авг, août, agosto]
    9: [september, sep, sept, سپتامبر, سبتمبر, сентябрь, сентября, сен, septembre, septiembre]
    10: [october, oct, اکتبر, أكتوبر, октябрь, октября, окт, octobre, octubre, oktober]
    11: [november, nov, نوامبر, نوفمبر, ноябрь, ноября, ноя, novembre, noviembre]
    12: [december, dec, دسامبر, ديسمبر, декабрь, декабря, дек, décembre, diciembre, dezember]
  jalali:
    1: [farvardin, فروردین]
    2: [ordibehesht, اردیبهشت]
    3: [khordad, خرداد]
    4: [tir, تیر]
    5: [mordad, amordad, مرداد, امرداد]
    6: [shahrivar, شهریور]
    7: [mehr, مهر]
    8: [aban, آبان]
    9: [azar, آذر]
    10: [dey, dei, دی]
    11: [bahman, بهمن]
    12: [esfand, اسفند]

age_units:
  years: [years, year, yrs, yr, y, yo, years old, سال, ساله, سنة, سنوات, عام, лет, год, года, ans, años]
  months: [months, month, mos, mo, mth, mths, m, ماه, ماهه, شهر, أشهر, мес, месяц, месяца, месяцев, mois, meses]
  weeks: [weeks, week, wks, wk, w, هفته, أسبوع, أسابيع, нед, недели, недель]
  days: [days, day, d, روز, روزه, يوم, أيام, день, дня, дней]

# Forms of one letter. Case, accents and digits are folded without being listed.
fold: {
  "'": "", "’": "", "‘": "", "`": "", "ʼ": "", "ʻ": "", "ʿ": "", "ʾ": "", "ʹ": "", "ʺ": "",
  ı: i,
  ي: ی, ى: ی, ې: ی, ے: ی, ك: ک, ڪ: ک, ة: ه, ۀ: ه, ہ: ه, ھ: ه, ۃ: ه, أ: ا, إ: ا, ٱ: ا, آ: ا,
  # The stretching stroke, then the vowel signs, which are seldom typed.
  "\u0640": "", "\u064b": "", "\u064c": "", "\u064d": "", "\u064e": "", "\u064f": "",
  "\u0650": "", "\u0651": "", "\u0652": "", "\u0654": "", "\u0670": "",
}

blocking: [surname, given_name, father_name, national_id, birth_date, age]

# The packs to suggest for a script that the chosen pack does not cover.
better_packs:
  arabic: [persian, arabic]
  cyrillic: [cyrillic]
