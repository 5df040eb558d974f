#include "io/files/files.hpp"

#include "app/markets/formulation.hpp"
#include "app/markets/reader.hpp"
#include "bindings.hpp"
#include "io/formats.hpp"
#include "io/points/point_reader.hpp"
#include "io/sheet/sheet.hpp"

namespace biperp::python {
namespace {

using Path = std::filesystem::path;

void bind_markets(nb::module_& module) {
  using markets::Aim;
  using markets::Policy;
  nb::enum_<Policy>(module, "Policy")
      .value("each", Policy::each)
      .value("uniform", Policy::uniform)
      .value("origin", Policy::origin);
  nb::enum_<Aim>(module, "Aim")
      .value("paper", Aim::paper)
      .value("revenue", Aim::revenue)
      .value("welfare", Aim::welfare);
  nb::class_<markets::Regulation>(module, "Regulation").def(nb::init<Policy, double, double, Aim>());
  nb::class_<markets::Market>(module, "Market")
      .def_rw("notes", &markets::Market::notes)
      .def("notes_on", &markets::notes_on)
      .def("model", [](const markets::Market& market, const markets::Regulation& regulation) {
        return markets::Formulation(market, regulation).model();
      });
  module.def("table_file", &io::table_file, WithoutGil());
  module.def("read_spatial_folder",
             nb::overload_cast<const Path&, const std::string&>(&markets::read_spatial), WithoutGil());
  module.def(
      "read_spatial",
      nb::overload_cast<const io::Source&, const io::Source&, const io::Source&>(&markets::read_spatial),
      WithoutGil());
  module.def(
      "read_cournot",
      [](const io::Source& firms, double intercept, double slope, double share) {
        return markets::read_cournot(firms, {intercept, slope, share});
      },
      WithoutGil());
}

}  // namespace

void bind_files(nb::module_& module) {
  nb::class_<io::Source>(module, "Source")
      .def(nb::init<std::string, std::string>())
      .def_static("from_file", [](const Path& file) { return io::Source::from_file(file); });
  module.def("read_model", &read_model, WithoutGil());
  module.def("read_bip", &io::read_bip, WithoutGil());
  module.def("read_json", &io::read_json, WithoutGil());
  module.def("read_point", [](const Model& model, const io::Source& source) {
    const io::PointFile point = io::read_point_file(model.program(), source);
    return std::pair(point.values, point.notes);
  });
  module.def("to_bip", [](const Model& model) { return io::write_bip(model.program()); });
  module.def("write_model", &write_model, WithoutGil());
  module.def(
      "write_reformulation",
      [](const Model& model, const Path& file, double margin, bool bilinear) {
        return write_reformulation(model, file, {margin, bilinear});
      },
      WithoutGil());
  module.def(
      "write_result",
      [](const Path& file, const std::string& text, bool is_report) {
        io::require_fitting_name(file, is_report ? io::Content::report : io::Content::result);
        io::write_file(file, text);
      },
      WithoutGil());
  bind_markets(module);
}

}  // namespace biperp::python
