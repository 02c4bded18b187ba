format: 1
description: Persian names in Persian or Latin letters, with Azeri and Kurdish spellings.
extends: common

# Azeri and Kurdish letters, in Latin and in Arabic script.
fold: {ş: sh, š: sh, ç: ch, č: ch, ğ: gh, ž: zh, ə: a, ê: e, î: i, û: u,
  ڵ: ل, ڕ: ر, ۆ: و, ۇ: و, ۊ: و, ێ: ی, ە: ه, ڤ: و}

titles: [seyyed, seyed, sayed, sayyed, seyyid, sayyid, seyid, seied, syed, seyd, سید,
  seyyedeh, seyedeh, sayedeh, sayyedeh, seyyede, seyede, seiedeh, syedeh, سیده,
  mir, میر, mirza, میرزا, haji, hajji, haj, hajj, hadji, hadj, حاجی, حاج, hajieh, hajiyeh, hajiye, حاجیه,
  molla, mola, mulla, mullah, ملا, sheikh, sheykh, shaikh, shaykh, شیخ, agha, aqa, aga, آقا, aghaye, آقای,
  karbalaei, karbalaee, karbalai, karbalayi, کربلایی, کربلائی, mashhadi, mashadi, مشهدی,
  khanom, khanoom, khanum, خانم, bibi, بیبی, kak, کاک, mamosta, ماموستا,
  dr, doctor, دکتر, mohandes, مهندس, marhoom, مرحوم, مرحومه, mr, mrs, ms, miss]
titles_after: [khanom, khanoom, khanum, خانم, sadat, سادات, السادات]

prefixes: [abd, abdol, abdul, abdo, عبد, abu, abo, abou, abol, abul, ابو, bani, بنی, al, ol, ul]
suffixes: [zadeh, zade, zadah, zada, zad, زاده, زاد, pour, poor, pur, por, پور, nejad, nezhad, najad, نژاد,
  far, فر, fard, فرد, nia, niya, نیا, nasab, نسب, mehr, مهر, asl, اصل, panjeh, پنجه, sani, ثانی,
  panah, پناه, manesh, منش, doust, doost, dust, دوست, vand, وند, abad, آباد, abadi, آبادی,
  lou, loo, lu, لو, oghli, oghlu, oglu, اوغلی, اوغلو, ian, yan, یان, ای, ئی, یی,
  allah, ollah, ullah, الله, اله, eddin, oddin, aldin, din, الدین, dokht, دخت,
  e, ye]  # the last two link the words of a compound: Sadr-e Noori

# Short forms, and the Azeri and Kurdish forms of a name.
equivalents:
  mohammad: [mamad, mammad, memed, mehmet, mehemmed, mhd, محمد, ممد]
  fatemeh: [fati, fatma, fatima, فاطمه, فاطی]
  ebrahim: [ebi, ibrahim, ابراهیم, ابی]
  esmaeil: [esi, ismail, ismayil, اسماعیل, اسمعیل]
  eshagh: [اسحاق, اسحق]
  rahman: [رحمان, رحمن]
  abolfazl: [abalfazl, ابوالفضل, ابولفضل, اباالفضل]
  khadijeh: [khajeej, hatice, خدیجه]
  ayesheh: [ayshe, aisha, عایشه]

alike: {
  # Latin
  gh q: 0.05, gh g: 0.3, q g: 0.3, q k: 0.5, gh k: 0.7, kh x: 0.1, k c ck: 0.2, ks x: 0.1,
  j dj: 0.05, j zh: 0.15, j c: 0.4, j g: 0.5, sh sch: 0.05, sh ch: 0.4, ch tch: 0.05,
  f ph: 0.05, v w: 0.05, s th: 0.3, t th: 0.3, z dh: 0.3, z d: 0.7, s z: 0.7, s c: 0.5,
  i y: 0.04, y j: 0.7, i ee: 0.06, y ee: 0.1, i ii iy yi ie: 0.1, i$ y$ ee$ ie$ ii$ iy$ yi$ ei$: 0.08,
  u ou oo: 0.04, o u: 0.08, o ou oo: 0.1, o ow ou: 0.15, ow ov av aw: 0.3, ou ov av aw au: 0.35,
  a aa: 0.03, e ee: 0.3, a e: 0.28, e i: 0.5, a o: 0.5, e o: 0.5, a u: 0.7,
  ^e ^i: 0.2, ei ey ai ay: 0.08, ei ey ee: 0.1, ei ey e: 0.35, ei i: 0.3,
  aei aee ai ayi aie aii aey ay ayee aeei aiy aeie aeii aiee aiei: 0.08, ae aye: 0.15,
  oei oee oui ouei ouee ooei ooee ui uei uyi ouyi ooyi: 0.1,
  e$ eh$: 0.03, a$ ah$: 0.08, eh$ ah$: 0.15, eh$ a$: 0.5, e$ ah$: 0.5,
  ia iya: 0.03, ya iya: 0.1, ye iye: 0.1, ol ul al el: 0.15, ld dd: 0.2, lr rr: 0.1, ls ss: 0.2,
  e _: 0.55, a _: 0.7, o _: 0.7, h _: 0.8, y _: 0.7,
  # Persian
  س ص ث: 0.3, ز ذ ض ظ: 0.3, ت ط: 0.3, ه ح: 0.3, ق غ: 0.3, ئ ی: 0.05, ؤ و: 0.05, ء _: 0.05,
  ء ئ: 0.1, ئی یی: 0.03, ^ا ^ع: 0.6, ژ ج: 0.6, ک گ: 0.7, ا$ ه$: 0.7, لله له: 0.05, وو و: 0.1,
}
doubled: {b c d f g h j k l m n p q r s t v w x y z: 0.04, ب ت د ر ز س ش ف ک ل م ن: 0.5}

scripts:
  arabic:
    # Short vowels are not written.
    unwritten: {a: 0.03, e: 0.04, o: 0.05, u i: 0.5, y: 0.7, h: 0.7,
      ^a ^e ^o ^u ^i: 0.8, a$ o$ u$: 0.7, e$: 0.5, i$ y$: 1}
    # But two vowels in a row always leave a trace, and so does an ain before ye.
    clusters: {a e i o u: 0.5, ع ی: 0.5}
    readings:
      # But an Arabic or Urdu style of spelling has u for the short o of a first syllable.
      ^ب: {bu: 0.12}
      ^ج: {ju: 0.12}
      ^ح ^ه: {hu: 0.12}
      ^خ: {khu: 0.12}
      ^ر: {ru: 0.12}
      ^ز ^ظ: {zu: 0.12}
      ^س ^ص ^ث: {su: 0.12}
      ^ش: {shu: 0.12}
      ^ق ^غ: {qu ghu: 0.12}
      ^ک: {ku: 0.12}
      ^گ: {gu: 0.12}
      ^ل: {lu: 0.12}
      ^م: {mu: 0.12}
      ^ن: {nu: 0.12}
      ا: {a aa: 0, e o: 0.35, u i: 0.5, _: 0.6}
      ^ا: {a aa e o: 0, i u: 0.08}
      ^ای: {i ee ei ey ai ay: 0, e: 0.2}
      ^او: {o ou oo u ow: 0}
      ا$: {ah: 0.3, _: 1}
      او: {o ou oo u ow: 0.2}
      # The article, whose l often takes the sound of the next letter: Abdolreza, Abdorreza.
      ال: {ol ul al el: 0, l: 0.05, o u e: 0.3, a: 0.5, _: 0.7}
      وال: {ol ul: 0, o u: 0.3}
      لد: {dd: 0.05}
      لر: {rr: 0.05}
      لس لص: {ss: 0.05}
      ب: {b: 0, p: 0.7}
      پ: {p: 0}
      ت ط: {t: 0, th: 0.3, d: 0.8}
      ث: {s: 0, th: 0.1}
      س ص: {s: 0, c: 0.3, z: 0.7}
      ج: {j: 0, dj: 0.02, g c: 0.3, zh: 0.4}
      چ: {ch: 0, tch: 0.02, c: 0.3, j dj: 0.7}
      ح: {h: 0.01, _: 0.8}
      ه: {h: 0.01, e: 0.2, a: 0.4, _: 0.8}
      ^ه: {e a: 0.9}
      ه$: {h e: 0, a: 0.1}
      های$: {ei ee eei eyi ehi: 0.02}
      ای$: {ei ie: 0.05}
      خ: {kh: 0, x: 0.05, ch: 0.3, k h gh: 0.7}
      خوا: {kha: 0}  # Khajeh
      د: {d: 0, t: 0.7}
      ذ ض ظ: {z: 0, dh: 0.15, d th: 0.4}
      ر: {r: 0}
      ز: {z: 0, s: 0.5}
      ژ: {zh j: 0, z g: 0.4}
      ش: {sh: 0, sch: 0.03, ch: 0.25, s: 0.7}
      ع: {_: 0.1, aa ae ao ea ee eo oa oe ua ue ai: 0.04}
      عی: {i ee ei ie yi: 0.05, aee aei ai aii aie ayi aeii oei oee oi ui uei aeei: 0}
      عو: {aou aoo au: 0}
      عا: {a aa oa ea ua: 0.01}
      ع$: {a e: 0.05}
      ^ع: {a e o: 0, i u: 0.08, _: 0.7}
      غ ق: {gh q: 0, g: 0.15, gu: 0.3, k: 0.35}
      ف: {f: 0, ph: 0.05, v: 0.8}
      ک: {k: 0, c ck: 0.1, q: 0.5, kh g: 0.7}
      کس: {x: 0.05}
      گ: {g: 0, gh: 0.2, q: 0.5, k: 0.7}
      ل: {l: 0}
      لله: {lah: 0, la: 0.1}
      م: {m: 0}
      ن: {n: 0}
      نب: {mb: 0.1}
      و: {v w ou oo u: 0, o ow: 0.05, au ao: 0.15, vou voo vu: 0.15, _: 0.8}
      وو: {ou oo u: 0.1}
      ی: {i y ee: 0, ei ey ai ay: 0.04, ii iy yi ie: 0.05, e: 0.5, j: 0.7, a: 0.9}
      ی$: {a: 0.2}  # Mostafa
      ای ائ اء: {ae: 0.1}
      یی ئی: {i ee y: 0.05, ei ie: 0}
      ئ: {e y: 0.02, _ i: 0.1, a o: 0.15}
      ء: {_: 0.02}
      ؤ: {o u: 0, v w _: 0.1}

# Classes of consonants that survive any spelling. They find candidates, and never decide.
# A slash parts sounds that the finer keys tell apart. Other letters follow their first reading.
skeleton:
  b: b
  p: p
  f: f ph
  t: t
  d: d
  s: s / sh sch
  z: z
  j: j dj zh / ch tch
  k: k c ck / kh x / g gh q
  l: l
  m: m
  n: n
  r: r
  h: h
  i: i$ y$ ee$ ie$
  _: h$
faint: [h, i]

examples:
  same:
    - [Seyyed Mohammad-Reza, محمدرضا]
    - [Hosseinzadeh, حسين‌زاده]
    - [Ghasemi, Qassemi]
  different:
    - [Hasan, Hossein]
    - [Karim, کریمی]
