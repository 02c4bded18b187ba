# What invented people are made of. An entry is its Latin spellings, the usual one first, then
# its Persian spelling. Each list runs from common to rare; the order is a rough guess, not a census.

traditional_male: [
  Mohammad/Mohamad/Muhammad محمد, Ali علی, Hossein/Hosein/Hussein حسین, Hasan/Hassan حسن, Reza رضا,
  Mehdi/Mahdi مهدی, Abbas عباس, Ahmad/Ahmed احمد, Ebrahim/Ibrahim ابراهیم, Mahmoud/Mahmood محمود,
  Akbar اکبر, Esmaeil/Esmail/Ismail اسماعیل, Asghar اصغر, Morteza/Mortaza مرتضی, Javad جواد,
  Mostafa/Mustafa مصطفی, Abdollah/Abdolah/Abdullah عبدالله, Jafar/Jaafar جعفر, Ghasem/Qasem قاسم,
  Karim کریم, Yousef/Yusef/Yousof یوسف, Kazem کاظم, Naser/Nasser ناصر, Rahim رحیم, Gholam غلام,
  Davoud/Davood داوود, Mansour منصور, Mousa/Musa موسی, Heidar/Heydar/Haydar حیدر, Sadegh صادق,
  Rasoul رسول, Taghi تقی, Bagher باقر, Ramezan/Ramazan رمضان, Ghorban قربان, Hashem هاشم,
  Jalal جلال, Aziz عزیز, Habib حبیب, Khalil خلیل, Yaghoub/Yaqub یعقوب, Rahman رحمان, Jalil جلیل,
  Safar صفر, Rajab رجب, Samad صمد, Eisa/Isa/Issa عیسی, Yahya یحیی, Morad مراد, Soleiman/Soleyman سلیمان,
  Asadollah اسدالله, Yadollah یدالله, Nasrollah نصرالله, Fathollah فتح‌الله, Abolghasem ابوالقاسم,
  Nowrouz/Norouz/Noruz نوروز, Shaban شعبان, Younes/Yunes یونس, Jamal جمال, Kamal کمال, Ayoub/Ayyub ایوب,
  Hamzeh حمزه, Rostam رستم, Taher طاهر, Jabbar جبار, Sattar ستار, Ghader قادر, Ghaffar غفار,
  Nemat/Neemat نعمت, Saleh صالح, Salman سلمان, Vali ولی, Nabi نبی, Hatam حاتم, Moslem مسلم,
  Eshagh/Ishaq اسحاق, Abdolrahim/Abdorrahim عبدالرحیم, Abdolkarim عبدالکریم, Barat برات,
  Zabihollah ذبیح‌الله, Seifollah/Seyfollah سیف‌الله, Lotfollah لطف‌الله, Ezzat عزت, Heshmat حشمت,
  Eskandar اسکندر, Teimour/Teymur تیمور, Mozaffar مظفر, Ghanbar قنبر, Sabzali سبزعلی, Safdar صفدر,
  Zolfaghar ذوالفقار, Khodadad خداداد, Khodabakhsh خدابخش, Aman امان, Latif لطیف, Sharif شریف,
  Fazel فاضل, Jaber جابر, Avaz/Evaz عوض, Moharram محرم, Bayram/Beyram بایرام, Aslan اصلان,
  Eyvaz/Eivaz ایواز, Ghodrat قدرت, Hedayat هدایت, Enayat عنایت, Elyas/Ilyas الیاس, Zakaria زکریا,
  Edris/Idris ادریس, Osman عثمان, Khaled خالد, Rashid رشید, Majed ماجد, Mokhtar مختار, Malek مالک,
  Yavar یاور, Panah پناه, Golmohammad گل‌محمد, Shirzad شیرزاد, Almas الماس, Feiz/Feyz فیض]

modern_male: [
  Amir امیر, Mohsen محسن, Saeid/Saeed/Said سعید, Hamid حمید, Majid مجید, Masoud/Masood مسعود,
  Hadi هادی, Mojtaba مجتبی, Vahid وحید, Abolfazl ابوالفضل, Behrouz/Behrooz بهروز, Farhad فرهاد,
  Hamed حامد, Amin امین, Parviz پرویز, Bahram بهرام, Behzad بهزاد, Mehrdad مهرداد, Ehsan احسان,
  Jamshid جمشید, Manouchehr منوچهر, Bahman بهمن, Nader نادر, Iraj ایرج, Omid امید, Sajjad سجاد,
  Houshang هوشنگ, Dariush/Daryoush داریوش, Shahram شهرام, Khosrow/Khosro خسرو, Fereydoun/Feridoon فریدون,
  Babak بابک, Mehran مهران, Behnam بهنام, Meysam/Meisam میثم, Milad میلاد, Ramin رامین,
  Farshid فرشید, Farzad فرزاد, Siavash/Siyavash سیاوش, Kourosh/Kurosh کوروش, Sirous/Cyrus سیروس,
  Arash آرش, Afshin افشین, Peyman/Payman پیمان, Kamran کامران, Siamak سیامک, Bijan/Bizhan بیژن,
  Sohrab سهراب, Jahangir جهانگیر, Esfandiar اسفندیار, Faramarz فرامرز, Ardeshir اردشیر, Navid نوید,
  Nima نیما, Sina سینا, Pouya پویا, Keyvan/Kayvan کیوان, Shahriar/Shahryar شهریار, Iman ایمان,
  Yaser یاسر, Adel عادل, Farid فرید, Fariborz فریبرز, Homayoun همایون, Pejman/Pezhman پژمان,
  Kiumars/Kioumars کیومرث, Shahin شاهین, Saman سامان, Sasan ساسان, Arman آرمان, Erfan عرفان,
  Soheil سهیل, Hooman/Houman هومن, Kaveh کاوه, Ashkan اشکان, Parsa پارسا, Danial دانیال,
  Shapour شاپور, Touraj تورج, Hormoz هرمز, Yashar یاشار, Aydin/Aidin آیدین, Hiva هیوا]

traditional_female: [
  Fatemeh/Fateme/Fatima فاطمه, Zahra زهرا, Maryam/Mariam مریم, Masoumeh/Masoomeh معصومه,
  Sakineh سکینه, Zeinab/Zeynab/Zaynab زینب, Roghayeh/Roghieh/Roqayeh رقیه, Khadijeh خدیجه,
  Kobra کبری, Sedigheh/Seddigheh صدیقه, Soghra صغری, Tahereh طاهره, Robabeh ربابه, Batoul بتول,
  Akram اکرم, Ashraf اشرف, Azam/Aazam اعظم, Marzieh/Marziyeh مرضیه, Zohreh زهره, Narges نرگس,
  Hajar هاجر, Effat عفت, Esmat عصمت, Tayebeh/Tayyebeh طیبه, Razieh راضیه, Ameneh آمنه,
  Halimeh حلیمه, Safieh صفیه, Kolsoum/Kolsum کلثوم, Aghdas اقدس, Touba طوبی, Ozra/Azra عذرا,
  Shahrbanou شهربانو, Gohar گوهر, Khavar خاور, Molouk ملوک, Ehteram احترام, Jamileh جمیله,
  Habibeh حبیبه, Hakimeh حکیمه, Asieh آسیه, Havva حوا, Zobeideh زبیده, Belgheis/Belghis بلقیس,
  Nosrat نصرت, Ghamar قمر, Keshvar کشور, Saltanat سلطنت, Tavous طاووس, Golnesa گل‌نسا,
  Omolbanin/Ommolbanin ام‌البنین, Monireh منیره, Mansoureh منصوره, Rahimeh رحیمه, Zivar زیور,
  Khorshid خورشید, Sanam صنم, Mahbanou ماه‌بانو, Aliyeh عالیه, Ayesheh عایشه, Sariyeh ساریه]

modern_female: [
  Leila/Leyla/Layla لیلا, Parvin پروین, Mahin مهین, Somayeh/Somayyeh سمیه, Nasrin نسرین, Mina مینا,
  Farideh فریده, Shahnaz شهناز, Mahnaz مهناز, Nahid ناهید, Fariba فریبا, Elham الهام, Sara سارا,
  Soheila سهیلا, Parvaneh پروانه, Shahla شهلا, Fereshteh فرشته, Mahboubeh محبوبه, Manijeh/Manizheh منیژه,
  Mehri مهری, Shahin شهین, Farzaneh فرزانه, Soraya/Sorayya ثریا, Simin سیمین, Mojgan/Mozhgan مژگان,
  Afsaneh افسانه, Maliheh ملیحه, Hamideh حمیده, Pouran پوران, Touran توران, Roya رویا, Samira سمیرا,
  Shirin شیرین, Parisa پریسا, Neda ندا, Mitra میترا, Sousan/Susan سوسن, Jila/Zhila ژیلا, Homa هما,
  Minou مینو, Giti گیتی, Azar آذر, Elaheh الهه, Fahimeh فهیمه, Saeideh/Saeedeh سعیده, Nasim نسیم,
  Arezou آرزو, Azadeh آزاده, Sahar سحر, Mahsa مهسا, Negar نگار, Shima شیما, Sima سیما, Shiva شیوا,
  Atefeh عاطفه, Reyhaneh ریحانه, Hanieh هانیه, Bahareh بهاره, Sepideh سپیده, Shabnam شبنم,
  Niloufar نیلوفر, Laleh لاله, Nazanin نازنین, Katayoun کتایون, Forough فروغ, Mahvash مهوش,
  Elnaz الناز, Solmaz سولماز, Sanaz ساناز, Ghazaleh غزاله, Yasaman یاسمن, Rojin/Rozhin روژین]

# A man's compound given name is one of each.
compound_first: [Mohammad/Mohamad محمد, Ali علی, Gholam غلام, Amir امیر, Hossein/Hosein حسین,
  Hamid حمید, Abbas عباس, Ahmad احمد, Hasan حسن, Ghorban قربان, Rajab رجب, Nour نور, Shir شیر]
compound_second: [Reza رضا, Ali علی, Hossein/Hosein حسین, Hasan/Hassan حسن, Akbar اکبر,
  Asghar اصغر, Taghi تقی, Mehdi/Mahdi مهدی, Javad جواد, Bagher باقر, Gholi قلی, Morad مراد]

# The first is inherited; the second is earned, and only some clerks write it.
male_titles: [Seyed/Seyyed/Sayed سید, Haj/Haji حاج]
female_titles: [Seyedeh/Seyyedeh سیده, Hajieh حاجیه]

surnames: [
  Mohammadi/Mohamadi محمدی, Hosseini/Hoseini حسینی, Ahmadi احمدی, Karimi کریمی, Mousavi/Moosavi موسوی,
  Moradi مرادی, Rezaei/Rezaee/Rezai رضایی, Jafari جعفری, Heidari/Heydari حیدری, Rahimi رحیمی,
  Ebrahimi ابراهیمی, Ghasemi قاسمی, Sadeghi صادقی, Hashemi هاشمی, Abbasi عباسی, Salehi صالحی,
  Akbari اکبری, Kazemi کاظمی, Bagheri باقری, Esmaeili/Esmaili اسماعیلی, Zare/Zareh زارع,
  Soleimani/Soleymani سلیمانی, Amiri امیری, Mirzaei/Mirzaee/Mirzayi میرزایی, Yousefi یوسفی,
  Ghorbani قربانی, Mahmoudi محمودی, Azizi عزیزی, Sharifi شریفی, Rostami رستمی, Najafi نجفی,
  Amini امینی, Asadi اسدی, Taheri طاهری, Safari صفری, Gholami غلامی, Nazari نظری, Hasani حسنی,
  Abdollahi عبداللهی, Soltani سلطانی, Nouri/Noori نوری, Ranjbar رنجبر, Dehghan دهقان, Khosravi خسروی,
  Zarei/Zaree زارعی, Norouzi/Nowruzi نوروزی, Babaei/Babaee بابایی, Bahrami بهرامی, Ansari انصاری,
  Askari عسکری, Asgari عسگری, Jamali جمالی, Fathi فتحی, Kiani/Kiyani کیانی, Maleki ملکی, Zamani زمانی,
  Alavi علوی, Razavi رضوی, Tabatabaei/Tabatabai طباطبایی, Farahani فراهانی, Shojaei/Shojaee شجاعی,
  Bayat بیات, Afshar افشار, Yazdani یزدانی, Tavakoli/Tavakkoli توکلی, Saeidi/Saeedi سعیدی,
  Seyedi/Seyyedi سیدی, Nasiri نصیری, Naseri ناصری, Mahdavi مهدوی, Lotfi لطفی, Abedi عابدی,
  Faraji فرجی, Shokri شکری, Shakeri شاکری, Goudarzi گودرزی, Zand زند, Kaviani کاویانی, Khani خانی,
  Aghaei/Aghaee آقایی, Aghazadeh آقازاده, Hajizadeh حاجی‌زاده, Mirzazadeh میرزازاده, Miri میری,
  Emami امامی, Eslami اسلامی, Azimi عظیمی, Salimi سلیمی, Salami سلامی, Moghaddam مقدم, Khalaj خلج,
  Sheikhi/Sheykhi شیخی, Darvishi درویشی, Momeni/Moemeni مومنی, Raeisi/Raisi رئیسی, Ataei/Ataee عطایی,
  Vaezi واعظی, Ziaei/Ziaee ضیایی, Sabeti ثابتی, Zakeri ذاکری, Khajavi خواجوی, Mortazavi مرتضوی,
  Mostafavi مصطفوی, Taghavi تقوی, Naghavi نقوی, Sanei/Saneie صانعی, Rafiei/Rafiee رفیعی,
  Shafiei/Shafiee شفیعی, Bakhtiari بختیاری, Pakzad پاکزاد, Keshavarz کشاورز, Haddad حداد,
  Najjar نجار, Sabbagh صباغ, Attar عطار, Zargar زرگر, Ahangar آهنگر, Khayyat خیاط, Chegini چگینی,
  Rigi ریگی, Naroui نارویی, Sarlak سرلک, Papi پاپی, Daneshvar دانشور, Etemadi اعتمادی,
  Motamedi معتمدی, Entezari انتظاری, Eftekhari افتخاری, Mojtahedi مجتهدی, Ghaffari غفاری]

# Rarer surnames are built: a man's name or one of these words, and an ending.
stems: [
  Nik نیک, Iran ایران, Jahan جهان, Mehr مهر, Danesh دانش, Azad آزاد, Pak پاک, Shad شاد, Gol گل,
  Bahar بهار, Roshan روشن, Sepehr سپهر, Farrokh فرخ, Firouz فیروز, Javan جوان, Khorram خرم,
  Hagh حق, Yazdan یزدان, Izad ایزد, Vatan وطن, Saadat سعادت, Hekmat حکمت, Sedaghat صداقت,
  Shariat شریعت, Hemmat همت, Dolat/Dowlat دولت, Eghbal اقبال, Afzal افضل, Adib ادیب, Aref عارف,
  Zahed زاهد, Saber صابر, Sarraf صراف, Bazzaz بزاز, Ghannad قناد, Dabbagh دباغ, Memar معمار,
  Kateb کاتب, Vakil وکیل, Vazir وزیر, Sardar سردار, Pahlavan پهلوان, Ghahreman قهرمان, Sayyad صیاد,
  Choupan چوپان, Baghban باغبان, Sarban ساربان, Tajer تاجر, Hakim حکیم, Tabib طبیب, Khatib خطیب,
  Monfared منفرد, Mofid مفید, Moein/Moin معین, Nezam نظام, Ghavam قوام, Sadr صدر, Badr بدر,
  Shams شمس, Fakhr فخر, Zia ضیا, Safa صفا, Vafa وفا, Baba بابا, Agha آقا, Haji حاجی, Mirza میرزا,
  Molla ملا, Khajeh خواجه, Sheikh/Sheykh شیخ, Soltan سلطان, Arab عرب, Kord کرد, Tork ترک,
  Foulad فولاد, Zarrin زرین, Kouh کوه, Darya دریا, Aftab آفتاب, Baran باران, Sarv سرو, Parand پرند,
  Tousi طوسی, Ojagh اجاق, Damir دمیر, Yolchi یولچی, Ghareh/Ghara قره, Tanha تنها, Delavar دلاور]
# Written as one word with a stem that ends in a consonant.
bound_endings: [i ی, ian/iyan یان, lou/lu لو, vand وند, ifar ی‌فر, inejad/inezhad ی‌نژاد,
  ipour ی‌پور, inia ی‌نیا, irad ی‌راد, inasab ی‌نسب]
# Written joined or apart.
free_endings: [Zadeh/Zade زاده, Pour/Poor پور, Nejad/Nezhad نژاد, Nia/Niya نیا, Khani خانی, Far فر,
  Beigi/Beygi بیگی, Panah پناه, Doust دوست, Khah خواه, Manesh منش, Abadi آبادی, Shahi شاهی,
  Yari یاری, Jou جو, Parast پرست, Bakhsh بخش, Kia کیا, Mehr مهر, Oghli/Oghlu اوغلی]
# A last word, which clerks often leave out.
last_words: [
  Moghaddam مقدم, Asl اصل, Fard فرد, Tehrani تهرانی, Tabrizi تبریزی, Esfahani/Isfahani اصفهانی,
  Shirazi شیرازی, Yazdi یزدی, Kashani کاشانی, Kermani کرمانی, Olya/Olia علیا, Sofla سفلی,
  Azar آذر, Aghdam اقدم, Sani ثانی, Motlagh مطلق, Khoei/Khoyi خویی, Marandi مرندی, Ahari اهری,
  Sarabi سرابی, Bonab بناب, Oskouei/Oskuee اسکویی, Khiavi خیاوی, Namini نمینی, Zanjani زنجانی,
  Ghazvini قزوینی, Rashti رشتی, Lahiji لاهیجی, Langroudi لنگرودی, Amoli آملی, Baboli بابلی,
  Gorgani گرگانی, Semnani سمنانی, Damghani دامغانی, Sabzevari سبزواری, Torbati تربتی,
  Birjandi بیرجندی, Zaboli زابلی, Bami بمی, Rafsanjani رفسنجانی, Meybodi میبدی, Ardakani اردکانی,
  Naeini/Naini نایینی, Najafabadi نجف‌آبادی, Dehkordi دهکردی, Boroujeni بروجنی, Jahromi جهرمی,
  Kazerouni کازرونی, Lari لاری, Dashti دشتی, Behbahani بهبهانی, Dezfouli دزفولی, Shoushtari شوشتری,
  Boroujerdi بروجردی, Nahavandi نهاوندی, Malayeri ملایری, Hamedani همدانی, Saghezi سقزی,
  Mahabadi مهابادی, Tafreshi تفرشی, Ashtiani آشتیانی, Khansari خوانساری, Golpayegani گلپایگانی,
  Taleghani طالقانی, Varamini ورامینی, Kalkhoran کلخوران, Gharamaleki قراملکی, Sardroud سردرود,
  Chaleshtori چالشتری, Khouzani خوزانی, Renani رنانی, Varnosfaderani ورنوسفادرانی, Kouhi کوهی]

provinces: [Tehran, Razavi Khorasan, Isfahan, Fars, Khuzestan, East Azerbaijan, Mazandaran,
  West Azerbaijan, Kerman, Gilan, Kermanshah, Ardabil]

# ICD-O topography, from common to rare.
male_sites: [C16, C61, C44, C67, C18, C34, C42, C15, C71, C77, C20, C22, C25, C32, C64, C73]
female_sites: [C50, C44, C18, C16, C73, C42, C15, C56, C54, C34, C71, C20, C77, C53, C25, C22]

# What clerks type when they have no national ID.
id_fillers: ["0000000000", "1111111111", "0", "9999999999", "1234567890"]

scripts:
  latin:
    joiners: ["", " ", "-"]  # between the halves of a compound, the usual one first
    # [pattern, replacement]: further spellings of any entry.
    habits: [[ou, oo], [ou, u], [ei, ey], [gh, q], ["eh$", e], ['([b-z])\1', '\1'], ["i$", y],
      ["(?<=[^aeiou])i(?=[^aeiou]$)", ee], ["(?<=[^aeiou])o(?=[^aeiouw])", u]]
    keyboard: [qwertyuiop, asdfghjkl, zxcvbnm]  # a slip hits the next key in the row
  persian:
    joiners: ["\u200c", " ", ""]
    habits: [[ی, ي], [ک, ك], [آ, ا], [یی, ئی], ["\u200c", " "], [وو, و]]
    # Letters that sound alike are mistaken for each other as neighbouring keys are.
    keyboard: [ضصثقفغعهخحجچ, شسیبلاتنمکگ, ظطزرذدپو, سصث, زذضظ, تط, هح, قغ]
