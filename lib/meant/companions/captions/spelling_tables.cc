#include "meant/companions/captions/spelling_tables.h"

namespace meant {
namespace {

constexpr const char* kEnglish = R"(# English, from ARPAbet phones, spelt to be sounded out.
# A rule is "PHONE... = letters", and | is the edge of a word. The longest rule that fits applies.

AA = o
AE = a
AH = u
AO = aw
AW = ow
AY = y
EH = e
ER = er
EY = ay
IH = i
IY = ee
OW = oa
OY = oy
UH = oo
UW = oo

B = b
CH = ch
D = d
DH = th
F = f
G = g
HH = h
JH = j
K = k
L = l
M = m
N = n
NG = ng
P = p
R = r
S = s
SH = sh
T = t
TH = th
V = v
W = w
Y = y
Z = z
ZH = zh

# Vowels before R, L and NG
AA R = ar
AO R = or
EH R = air
IH R = eer
IY R = eer
AY ER = ire
AW ER = our
AO L = all
AO NG = ong
OW L = ol

# Groups with a spelling of their own
K S = x
K W = qu
NG G = ng
NG K = nk
NG K S = nx
K L = cl
K R = cr
SH AH N = tion
ZH AH N = sion
Y UW = ew
AY T = ight
AY N D = ind
W AH N = one

# The ends of words
AA | = ah
AH | = a
OW | = o
JH | = ge
V | = ve
Z | = s
S | = ss
K S | = ks
NG K S | = nks
T S | = ts
P S | = ps
AH L | = le
AH N | = en
AH N T | = ent
AH D | = ed
AH Z | = es
AY D | = ide
AY F | = ife
AY K | = ike
AY L | = ile
AY M | = ime
AY N | = ine
AY S | = ice
AY V | = ive
AY Z | = ize
EY D | = ade
EY K | = ake
EY L | = ale
EY M | = ame
EY N | = ain
EY S | = ace
EY T | = ate
EY V | = ave
L IY | = ly
T IY | = ty

# The commonest short words, which are hard to know in any other spelling
| AY | = I
| AH N | = an
| AH N D | = and
| AH V | = of
| AA R | = are
| B IY | = be
| DH AH | = the
| DH IY | = the
| DH EY | = they
| DH EH R | = there
| DH IH S | = this
| D AH Z | = does
| D UW | = do
| F R AH M | = from
| HH IY | = he
| HH UW | = who
| M IY | = me
| S EH D | = said
| SH IY | = she
| T AH | = to
| T IH | = to
| T UW | = to
| W AA Z | = was
| W AH Z | = was
| W AH T | = what
| W ER | = were
| W IY | = we
| Y AO R | = your
| Y UH R | = your
| Y UW | = you
)";

constexpr const char* kFinnish =
    R"(# Finnish. A phone is named by its letter, and a long one by the letter twice.
# A rule is "PHONE... = letters", and | is the edge of a word. The longest rule that fits applies.

a = a
e = e
i = i
o = o
u = u
y = y
ä = ä
ö = ö
aa = aa
ee = ee
ii = ii
oo = oo
uu = uu
yy = yy
ää = ää
öö = öö

# A very long vowel may be heard as two.
aa a = aa
a aa = aa
ee e = ee
e ee = ee
ii i = ii
i ii = ii
oo o = oo
o oo = oo
uu u = uu
u uu = uu
yy y = yy
y yy = yy
ää ä = ää
ä ää = ää
öö ö = öö
ö öö = öö

d = d
h = h
j = j
k = k
l = l
m = m
n = n
p = p
r = r
s = s
t = t
v = v
kk = kk
ll = ll
mm = mm
nn = nn
pp = pp
rr = rr
ss = ss
tt = tt

# The velar nasal has no letter: it is short before k, and long where ng is written.
ŋ k = nk
ŋ kk = nkk
ŋŋ = ng
ŋ = n

# In loanwords
b = b
f = f
g = g
š = š
)";

}  // namespace

const std::array<SpellingTable, 2> kSpellingTables{{{"english", kEnglish}, {"finnish", kFinnish}}};

}  // namespace meant
