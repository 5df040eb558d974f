// Tables as people save them.
#include "app/markets/formulation.hpp"
#include "app/markets/reader.hpp"
#include "io/text/words.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

using io::replaced;

constexpr const char* kFirms =
    "firm,cost,renewable,value,emissions,network_cost,capacity\nMüller,1.5,no,4,0.25,1,1200\nWind,2,yes,4,0,"
    "3,\n";

/// The model that the table gives, or the error.
std::string firms(const std::string& text) {
  std::string model;
  const std::string error = error_of([&] {
    const markets::Market market = markets::read_cournot(scratch_file("firms.csv", text), {10, 1, 0.5});
    model = text_of(markets::Formulation(market, {}).model());
  });
  return model.empty() ? error : model;
}

TEST(Sheets, GiveTheSameModelHoweverTheyWereSaved) {
  const std::string expected = firms(kFirms);
  ASSERT_TRUE(contains(expected, "var output[Müller] in [0, 1200]"));
  const std::string european = replaced(replaced(kFirms, ",", ";"), ".", ",");
  for (const std::string& text : {
           european,
           "sep=;\r\n" + replaced(european, "\n", "\r\n"),
           replaced(european, "1200", "1.200,0"),
           replaced(european, "1200", "1.200"),
           replaced(european, "1200", "1 200"),
           replaced(european, ";", "\t"),
           replaced(kFirms, "ü", "\xFC"),
           replaced(kFirms, "\n", "\r"),
           replaced(kFirms, "1200", "\"1,200\""),
           replaced(replaced(kFirms, "1.5", "\"1,5\""), "0.25", "\"0,25\""),
           replaced(replaced(kFirms, ",no,", ",FALSE,"), ",yes,", ", 1 ,"),
           "\xEF\xBB\xBF"
           "Fleet, 2030\n,,\n" +
               replaced(kFirms, "\n", "\n,,,,,,\n\n"),
           std::string("Notes,Capacity (MW), NETWORK COST ,Emissions,Value,Renewable,Cost,Firm\n"
                       "\"a \"\"big\"\",\nold one\",1.2e3,1,.25,4,No,+1.5,\"Müller\"\n,,3,0,4,Y,2,Wind"),
       }) {
    EXPECT_EQ(firms(text), expected) << text;
  }
}

TEST(Sheets, ErrorsNameTheFileRowAndColumn) {
  const auto with = [](const char* old_part, const char* new_part) {
    return firms(replaced(kFirms, old_part, new_part));
  };
  EXPECT_TRUE(contains(with("1.5", "cheap"),
                       "firms.csv: row 2, column 'cost': expected a plain number, but found 'cheap'"));
  EXPECT_TRUE(contains(with("1.5", "nan"), "expected a plain number"));
  EXPECT_TRUE(contains(with("Wind,2", "\nWind,"), "row 4, column 'cost': the cell is empty"));
  EXPECT_TRUE(contains(with("Wind", "Müller"), "row 3, column 'firm': 'Müller' is already in row 2"));
  EXPECT_TRUE(contains(with("yes", "partly"), "column 'renewable': expected yes or no"));
  EXPECT_TRUE(contains(with("1200", "-1"), "column 'capacity': the capacity is -1"));
  EXPECT_TRUE(contains(with("1.5", "1,5"), "row 2: it has 8 cells"));
  EXPECT_TRUE(contains(with("emissions", "emisions"), "no column 'emissions'; is it 'emisions'?"));
  EXPECT_TRUE(contains(with("capacity", "capacty"), "no column 'capacity'"));
  EXPECT_TRUE(contains(with("capacity", "Cost"), "two columns are named 'cost'"));
  EXPECT_TRUE(contains(with("Wind", "\"Wind"), "row 3: a quote is not closed"));
  EXPECT_TRUE(contains(with("capacity", "Installed capacity"), "is it 'Installed capacity'?"));
  EXPECT_TRUE(contains(firms("firm;cost;renewable;value;emissions;network_cost\nA;1.200;no;1;1;1"),
                       "could be 1.2 or 1200"));
  EXPECT_TRUE(contains(error_of([] {
                         markets::read_cournot(io::Source("firms", "firm"), {10, 1, 30});
                       }),
                       "write 30% as 0.3"));
}

TEST(Sheets, ANetworkMustHangTogether) {
  const auto error = [](const std::string& supply, const std::string& routes) {
    scratch_file("Supply.CSV", "node,intercept,slope\n" + supply);
    scratch_file("demand.csv", "node,intercept,slope\nTown,9,1");
    const std::filesystem::path file =
        scratch_file("routes.csv", "from,to,cost,emissions,revenue,maintenance\n" + routes);
    return error_of([&] { markets::read_spatial(file.parent_path()); });
  };
  EXPECT_EQ(error("Mill,1,1\nIdle,1,1", "Mill,Town,1,1,1,1"), "no error");
  EXPECT_TRUE(contains(error("Mill,1,0", "Mill,Town,1,1,1,1"),
                       "Supply.CSV: row 2, column 'slope': the slope is 0, but must be positive"));
  EXPECT_TRUE(
      contains(error("Mill,1,1", "Mill,town,1,1,1,1"),
               "routes.csv: row 2, column 'to': demand.csv has no node 'town'; did you mean 'Town'?"));
  EXPECT_TRUE(contains(error("Mill,1,1", "Mill,Town,1,1,1,1\nMill,Town,2,1,1,1"),
                       "row 3, column 'to': 'Mill → Town' is already in row 2"));
  EXPECT_TRUE(contains(error("Mill,1,1", ""), "no rows below this header"));
}

}  // namespace
}  // namespace biperp::testing
