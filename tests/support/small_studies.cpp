#include "support/small_studies.hpp"

#include <map>

#include "biperp/io.hpp"

namespace biperp::testing {

Model small_study(const std::string& name) {
  static const std::map<std::string, std::string> texts{
      // Coal runs until the tax makes it as dear as gas: 5 * 10 in the first hour, and 3 * 20 in the second.
      {"hours", R"(leader
          var tax0, tax1 in [0, 100]
          maximize tax0 * (coal0 + peat0) + tax1 * (coal1 + peat1)
        follower
          var coal0, coal1, peat0, peat1, gas0, gas1 >= 0
          minimize (20 + tax0) * coal0 + 30 gas0 + (20 + tax1) * coal1 + 40 gas1 +
              (25 + tax0) * peat0 + (25 + tax1) * peat1
          first: coal0 + peat0 + gas0 = 5
          second: coal1 + peat1 + gas1 = 3)"},
      // Two travellers go from a to c, and three from b to c. Those from b pay at most 4, and those from a at
      // most
      // 7 in all, so the tolls 3 and 4 bring 2 * 7 + 3 * 4.
      {"roads", R"(leader
          var ab, bc >= 0
          maximize ab * (far_ab + near_ab) + bc * (far_bc + near_bc)
        follower
          var far_ab, far_bc, far_slow, far_direct, near_ab, near_bc, near_slow >= 0
          minimize (1 + ab) * far_ab + (1 + bc) * far_bc + 5 far_slow + 9 far_direct +
              (1 + ab) * near_ab + (1 + bc) * near_bc + 5 near_slow
          far_ab + far_direct = 2
          far_bc + far_slow - far_ab = 0
          near_ab = 0
          near_bc + near_slow - near_ab = 3)"},
      // Without the largest, 15 of the 19 can be served.
      {"outages", R"(leader
          var out1, out2, out3, out4, out5, out6 binary
          maximize shed
          out1 + out2 + out3 + out4 + out5 + out6 <= 1
        follower
          var in1, in2, in3, in4, in5, in6, shed in [0, 20]
          minimize shed
          in1 + in2 + in3 + in4 + in5 + in6 + shed = 19
          in1 <= 1 - out1
          in2 <= 2 (1 - out2)
          in3 <= 3 (1 - out3)
          in4 <= 4 (1 - out4)
          in5 <= 5 (1 - out5)
          in6 <= 6 (1 - out6))"},
  };
  return parse_model(texts.at(name));
}

}  // namespace biperp::testing
