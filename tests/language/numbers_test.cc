#include <gmock/gmock.h>

#include <map>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

TEST(TypedNumbers, AreReadAsTheyAreSpoken) {
  const std::map<std::string, std::string> readings{
      {"Give me .5, or (-5).", "give me point five or minus five"},
      {"−2.25 +3 #4", "minus two point two five plus three number four"},
      {"Wait...5 --6 - 7", "wait five six seven"},
      {"7:00 7:05 10:30, 14:00", "seven o'clock seven oh five ten thirty fourteen hundred"},
      {"7:00 p.m. 8am 9:15PM at 10.30", "seven p m eight am nine fifteen pm at ten thirty"},
      {"$1 $5. $1,200.50 -$2",
       "one dollar five dollars one thousand two hundred dollars and fifty cents minus two "
       "dollars"},
      {"£0.01 5€ $2.5 million 50p",
       "one penny five euros two point five million dollars fifty pence"},
      {"1st 22nd 103rd 12th", "first twenty second one hundred third twelfth"},
      {"50% 0.5% 5 % 21°C 1kg 20mg",
       "fifty percent zero point five percent five percent twenty one degrees celsius one kilogram "
       "twenty milligrams"},
      {"21℃ 1 ℉, -5 °C, 20 mg. 5 G",
       "twenty one degrees celsius one degree fahrenheit minus five degrees celsius twenty "
       "milligrams five g"},
      {"7:15-8:00 5–10% $5-$10 $9/hour",
       "seven fifteen to eight o'clock five to ten percent five dollars to ten dollars nine "
       "dollars per hour"},
      {"$5k £1.5m 1 1/2 6ft 1 min",
       "five thousand dollars one point five million pounds one and a half six feet one minute"},
      {"June 5, 2 × 3 ÷ 6", "june fifth two times three divided by six"},
      {"In May, 5 came. Take 2. Min has 1, 1/2", "in may five came take two min has one one half"},
      {"in 1984, the 1990s and '80s", "in nineteen eighty four the nineteen nineties and eighties"},
      {"June 5, 1984; May 2nd 1905. In 3, 1500 ran",
       "june fifth nineteen eighty four may second nineteen oh five in three one thousand five "
       "hundred ran"},
      {"2026-12-25 3/4/1999 1.2.07 1:05:30",
       "december twenty fifth twenty twenty six three four nineteen ninety nine one two oh seven "
       "one oh five thirty"},
      {"At 9 a.m. 5 came, at 9 p.m. 6.", "at nine a m five came at nine p m six"},
      {"1984 apples", "one thousand nine hundred eighty four apples"},
      {"1/2 3/4 2½ 24/7", "one half three quarters two and a half twenty four seven"},
      {"5-10 555-0199 5-year-old", "five to ten five five five zero one nine nine five year old"},
      {"2 + 2 = 4 & so", "two plus two equals four and so"},
      {"AH0 p1 [3 coughs]", "ah0 p1"}};
  for (const auto& [typed, spoken] : readings)
    EXPECT_EQ(ToLower(Join(CleanWords(SplitWords(typed), {}), " ")), spoken) << typed;
}

TEST(TypedNumbers, AreNamedWhereTheyCouldBeSaidAnotherWay) {
  using ::testing::HasSubstr;
  EXPECT_THAT(
      AmbiguousNumbers(SplitWords("Take 2 on the 3rd, in room 101, at 7:30, 3/4/99."), {}),
      ::testing::ElementsAre(HasSubstr(R"("101" is read as "one hundred one")"),
                             HasSubstr("seven thirty"), HasSubstr("three four ninety nine")));
}

}  // namespace
}  // namespace meant
