#include "remote.hpp"

#include "solve/checkpoint/codec.hpp"
#include "solve/remote_worker.hpp"

namespace biperp::python {

void bind_remote(nb::module_& module) {
  module.def("encode_model", [](const Model& model) { return to_bytes(storage::encode_model(model)); });
  module.def("decode_model", [](const nb::bytes& bytes) { return storage::decode_model(view_of(bytes)); });

  nb::class_<Tree>(module, "Tree")
      .def("setup",
           [](const Tree& tree) {
             return to_bytes(storage::encode(storage::WorkerSetup{tree.input, tree.engine}));
           })
      .def("is_due", [](const Tree& tree) { return tree.stop.due(); })
      .def("seconds", [](const Tree& tree) { return tree.stop.seconds(); })
      .def("has_work", [](const Tree& tree) { return tree.dispatcher.has_work(); })
      .def("open_nodes", [](const Tree& tree) { return tree.dispatcher.open_nodes(); })
      .def("dispatch",
           [](const Tree& tree, int job, int most_nodes) {
             return to_bytes(storage::encode(tree.dispatcher.dispatch(job, most_nodes)));
           })
      .def("complete", [](const Tree& tree, int job, const nb::bytes& rest) {
        tree.dispatcher.complete(job, storage::decode_batch(view_of(rest)));
      });

  nb::class_<RemoteWorker>(module, "Worker")
      .def("__init__",
           [](RemoteWorker* place, const nb::bytes& bytes) { new (place) RemoteWorker(view_of(bytes)); })
      .def("dismiss", &RemoteWorker::dismiss)
      .def("search",
           [](RemoteWorker& worker, const nb::bytes& batch, double seconds) -> std::optional<nb::bytes> {
             const std::string_view bytes = view_of(batch);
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
