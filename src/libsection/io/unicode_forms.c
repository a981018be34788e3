#include "io/unicode_forms.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* For each combining mark, pairs of a letter that has it and that letter without it. Mark 0 has
 * letters with a second code. These are the canonical decompositions of the Unicode Character
 * Database, and the micro sign. */
// clang-format off
static const struct {
  uint32_t mark;
  const uint_least16_t *pairs;
} marked[] = {
    {0x0000, u"\u0374\u02b9\u1f71\u03ac\u1f73\u03ad\u1f75\u03ae\u1f77\u03af\u1f79\u03cc"
             u"\u1f7b\u03cd\u1f7d\u03ce\u1fbb\u0386\u1fbe\u03b9\u1fc9\u0388\u1fcb\u0389"
             u"\u1fd3\u0390\u1fdb\u038a\u1fe3\u03b0\u1feb\u038e\u1ff9\u038c\u1ffb\u038f"
             u"\u2126\u03a9\u212aK\u212b\u00c5\u00b5\u03bc"},
    {0x0300, u"ÀAÈEÌIÒOÙUàaèeìiòoùuǛÜǜüǸNǹnЀЕЍИѐеѝиḔĒḕēṐŌṑōẀWẁwẦÂầâẰĂằăỀÊềêỒÔồôỜƠờơỪƯừưỲYỳyἂἀἃἁ"
             u"ἊἈἋἉἒἐἓἑἚἘἛἙἢἠἣἡἪἨἫἩἲἰἳἱἺἸἻἹὂὀὃὁὊὈὋὉὒὐὓὑὛὙὢὠὣὡὪὨὫὩὰαὲεὴηὶιὸοὺυὼωᾺΑῈΕῊΗῒϊῚΙῢϋῪΥῸΟ"
             u"ῺΩ"},
    {0x0301, u"ÁAÉEÍIÓOÚUÝYáaéeíióoúuýyĆCćcĹLĺlŃNńnŔRŕrŚSśsŹZźzǗÜǘüǴGǵgǺÅǻåǼÆǽæǾØǿøΆΑΈΕΉΗΊΙΌΟΎΥ"
             u"ΏΩΐϊάαέεήηίιΰϋόούυώωϓϒЃГЌКѓгќкḈÇḉçḖĒḗēḮÏḯïḰKḱkḾMḿmṌÕṍõṒŌṓōṔPṕpṸŨṹũẂWẃwẤÂấâẮĂắăẾÊ"
             u"ếêỐÔốôỚƠớơỨƯứưἄἀἅἁἌἈἍἉἔἐἕἑἜἘἝἙἤἠἥἡἬἨἭἩἴἰἵἱἼἸἽἹὄὀὅὁὌὈὍὉὔὐὕὑὝὙὤὠὥὡὬὨὭὩ"},
    {0x0302, u"ÂAÊEÎIÔOÛUâaêeîiôoûuĈCĉcĜGĝgĤHĥhĴJĵjŜSŝsŴWŵwŶYŷyẐZẑzẬẠậạỆẸệẹỘỌộọ"},
    {0x0303, u"ÃAÑNÕOãañnõoĨIĩiŨUũuṼVṽvẪÂẫâẴĂẵăẼEẽeỄÊễêỖÔỗôỠƠỡơỮƯữưỸYỹy"},
    {0x0304, u"ĀAāaĒEēeĪIīiŌOōoŪUūuǕÜǖüǞÄǟäǠȦǡȧǢÆǣæǬǪǭǫȪÖȫöȬÕȭõȰȮȱȯȲYȳyӢИӣиӮУӯуḠGḡgḸḶḹḷṜṚṝṛᾱαᾹΑ"
             u"ῑιῙΙῡυῩΥ"},
    {0x0306, u"ĂAăaĔEĕeĞGğgĬIĭiŎOŏoŬUŭuЎУЙИйиўуӁЖӂжӐАӑаӖЕӗеḜȨḝȩẶẠặạᾰαᾸΑῐιῘΙῠυῨΥ"},
    {0x0307, u"ĊCċcĖEėeĠGġgİIŻZżzȦAȧaȮOȯoḂBḃbḊDḋdḞFḟfḢHḣhṀMṁmṄNṅnṖPṗpṘRṙrṠSṡsṤŚṥśṦŠṧšṨṢṩṣṪTṫtẆW"
             u"ẇwẊXẋxẎYẏyẛſ"},
    {0x0308, u"ÄAËEÏIÖOÜUäaëeïiöoüuÿyŸYΪΙΫΥϊιϋυϔϒЁЕЇІёеїіӒАӓаӚӘӛәӜЖӝжӞЗӟзӤИӥиӦОӧоӪӨӫөӬЭӭэӰУӱуӴЧ"
             u"ӵчӸЫӹыḦHḧhṎÕṏõṺŪṻūẄWẅwẌXẍxẗt"},
    {0x0309, u"ẢAảaẨÂẩâẲĂẳăẺEẻeỂÊểêỈIỉiỎOỏoỔÔổôỞƠởơỦUủuỬƯửưỶYỷy"},
    {0x030a, u"ÅAåaŮUůuẘwẙy"},
    {0x030b, u"ŐOőoŰUűuӲУӳу"},
    {0x030c, u"ČCčcĎDďdĚEěeĽLľlŇNňnŘRřrŠSšsŤTťtŽZžzǍAǎaǏIǐiǑOǒoǓUǔuǙÜǚüǦGǧgǨKǩkǮƷǯʒǰjȞHȟh"},
    {0x030f, u"ȀAȁaȄEȅeȈIȉiȌOȍoȐRȑrȔUȕuѶѴѷѵ"},
    {0x0311, u"ȂAȃaȆEȇeȊIȋiȎOȏoȒRȓrȖUȗu"},
    {0x0313, u"ἀαἈΑἐεἘΕἠηἨΗἰιἸΙὀοὈΟὐυὠωὨΩῤρ"},
    {0x0314, u"ἁαἉΑἑεἙΕἡηἩΗἱιἹΙὁοὉΟὑυὙΥὡωὩΩῥρῬΡ"},
    {0x031b, u"ƠOơoƯUưu"},
    {0x0323, u"ḄBḅbḌDḍdḤHḥhḲKḳkḶLḷlṂMṃmṆNṇnṚRṛrṢSṣsṬTṭtṾVṿvẈWẉwẒZẓzẠAạaẸEẹeỊIịiỌOọoỢƠợơỤUụuỰƯựư"
             u"ỴYỵy"},
    {0x0324, u"ṲUṳu"},
    {0x0325, u"ḀAḁa"},
    {0x0326, u"ȘSșsȚTțt"},
    {0x0327, u"ÇCçcĢGģgĶKķkĻLļlŅNņnŖRŗrŞSşsŢTţtȨEȩeḐDḑdḨHḩh"},
    {0x0328, u"ĄAąaĘEęeĮIįiŲUųuǪOǫo"},
    {0x032d, u"ḒDḓdḘEḙeḼLḽlṊNṋnṰTṱtṶUṷu"},
    {0x032e, u"ḪHḫh"},
    {0x0330, u"ḚEḛeḬIḭiṴUṵu"},
    {0x0331, u"ḆBḇbḎDḏdḴKḵkḺLḻlṈNṉnṞRṟrṮTṯtẔZẕzẖh"},
    {0x0342, u"ἆἀἇἁἎἈἏἉἦἠἧἡἮἨἯἩἶἰἷἱἾἸἿἹὖὐὗὑὟὙὦὠὧὡὮὨὯὩᾶαῆηῖιῗϊῦυῧϋῶω"},
    {0x0345, u"ᾀἀᾁἁᾂἂᾃἃᾄἄᾅἅᾆἆᾇἇᾈἈᾉἉᾊἊᾋἋᾌἌᾍἍᾎἎᾏἏᾐἠᾑἡᾒἢᾓἣᾔἤᾕἥᾖἦᾗἧᾘἨᾙἩᾚἪᾛἫᾜἬᾝἭᾞἮᾟἯᾠὠᾡὡᾢὢᾣὣᾤὤᾥὥᾦὦᾧὧ"
             u"ᾨὨᾩὩᾪὪᾫὫᾬὬᾭὭᾮὮᾯὯᾲὰᾳαᾴάᾷᾶᾼΑῂὴῃηῄήῇῆῌΗῲὼῳωῴώῷῶῼΩ"},
    {0x3099, u"がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほ"
             u"ゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフ"
             u"ベヘボホヴウヷワヸヰヹヱヺヲヾヽ"},
    {0x309a, u"ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"},
};
// clang-format on

enum { FIRST_SYLLABLE = 0xac00, SYLLABLES = 11172, VOWELS = 21, FINALS = 28, MOST_PARTS = 8 };

static uint32_t next_character(const unsigned char **text)
{
  const unsigned char *at = (*text)++;
  const int size = at[0] < 0xc2 ? 1 : at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
  uint32_t code = at[0] & (0xff >> (size + 1));
  for (int i = 1; i < size; i++) {
    if ((at[i] & 0xc0) != 0x80) return at[0];
    code = code << 6 | (at[i] & 0x3f);
  }
  *text = at + size;
  return size == 1 ? at[0] : code;
}

/* Takes one mark off a letter. False if it has none. */
static bool take_mark(uint32_t *letter, uint32_t *mark)
{
  for (size_t i = 0; *letter >= 0x80 && i < sizeof marked / sizeof *marked; i++)
    for (const uint_least16_t *pair = marked[i].pairs; *pair; pair += 2)
      if (pair[0] == *letter) {
        *letter = pair[1];
        *mark = marked[i].mark;
        return true;
      }
  return false;
}

/* Returns how many parts there are. They come in reverse order. */
static int decompose(uint32_t code, uint32_t parts[MOST_PARTS])
{
  const uint32_t syllable = code - FIRST_SYLLABLE;
  if (syllable < SYLLABLES) {
    const bool final = syllable % FINALS;
    parts[0] = 0x11a7 + syllable % FINALS;
    parts[final] = 0x1161 + syllable / FINALS % VOWELS;
    parts[final + 1] = 0x1100 + syllable / (VOWELS * FINALS);
    return final + 2;
  }
  int count = 0;
  while (take_mark(&code, &parts[count])) count += parts[count] != 0;
  parts[count++] = code;
  return count;
}

/* Marks on different sides of a letter may stand in either order. These are their combining
 * classes; 0 is no mark. */
static int side_of(uint32_t code)
{
  if (code < 0x300 || code >= 0x370) return 0;
  if (code == 0x327 || code == 0x328) return 202;
  if (code == 0x31b) return 216;
  return code == 0x345 ? 240 : code >= 0x323 && code <= 0x333 ? 220 : 230;
}

static bool add_part(sx_array *all, uint32_t code, sx_problem *problem)
{
  if (!sx_array_append(all, &code, 1, sizeof code, problem)) return false;
  uint32_t *codes = all->items;
  size_t at = all->count - 1;
  for (; at > 0 && all->count - at < MOST_PARTS && side_of(code) &&
         side_of(codes[at - 1]) > side_of(code);
       at--)
    codes[at] = codes[at - 1];
  codes[at] = code;
  return true;
}

bool sx_append_decomposed(sx_array *bytes, const char *text, sx_problem *problem)
{
  sx_array all = {0};
  bool stored = true;
  for (const unsigned char *at = (const unsigned char *)text; stored && *at;) {
    uint32_t parts[MOST_PARTS];
    for (int i = decompose(next_character(&at), parts); stored && i-- > 0;)
      stored = add_part(&all, parts[i], problem);
  }
  for (size_t i = 0; stored && i < all.count; i++) {
    const uint32_t code = ((uint32_t *)all.items)[i];
    const unsigned char wide[] = {0x80 | code >> 14, 0x80 | code >> 7, 0x80 | code}, narrow = code;
    const bool plain = code > 0 && code < 0x80;
    stored = sx_array_append(bytes, plain ? &narrow : wide, plain ? 1 : 3, 1, problem);
  }
  free(all.items);
  return stored && sx_array_append(bytes, "", 1, 1, problem);
}

int sx_whole_characters(const char *text, int most)
{
  int size = (int)strnlen(text, most);
  while (size > 0 && (text[size] & 0xc0) == 0x80) size--;
  return size;
}
