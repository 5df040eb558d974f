#include "remote.hpp"

#include "solve/checkpoint/codec.hpp"
#include "solve/worker.hpp"

namespace biperp::python {

void bind_remote(nb::module_& module) {
  module.def("encode_model", [](const Model& model) { return to_bytes(remote::encode(model)); });
  module.def("decode_model", [](const nb::bytes& bytes) { return remote::decode_model(view_of(bytes)); });

  nb::class_<Tree>(module, "Tree")
      .def("assignment",
           [](const Tree& tree) { return to_bytes(remote::encode(tree.assignment, tree.engine)); })
      .def("is_due", [](const Tree& tree) { return tree.stop.due(); })
      .def("seconds", [](const Tree& tree) { return tree.stop.seconds(); })
      .def("has_work", [](const Tree& tree) { return tree.lender.has_work(); })
      .def("open_nodes", [](const Tree& tree) { return tree.lender.open_nodes(); })
      .def("lend",
           [](const Tree& tree, int loan, int most_nodes) {
             return to_bytes(remote::encode(tree.lender.lend(loan, most_nodes)));
           })
      .def("take_back", [](const Tree& tree, int loan, const nb::bytes& rest) {
        tree.lender.take_back(loan, remote::decode_parcel(view_of(rest)));
      });

  nb::class_<remote::Worker>(module, "Worker")
      .def("__init__",
           [](remote::Worker* place, const nb::bytes& bytes) { new (place) remote::Worker(view_of(bytes)); })
      .def("dismiss", &remote::Worker::dismiss)
      .def("search",
           [](remote::Worker& worker, const nb::bytes& parcel, double seconds) -> std::optional<nb::bytes> {
             const std::string_view bytes = view_of(parcel);
             std::string rest;
             try {
               const nb::gil_scoped_release release;
               rest = worker.search(bytes, seconds);
             } catch (const Stopped&) {
               return std::nullopt;
             }
             return to_bytes(rest);
           });
}

}  // namespace biperp::python
