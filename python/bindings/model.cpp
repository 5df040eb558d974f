#include "bindings.hpp"
#include "model/complementarity.hpp"
#include "model/handles.hpp"
#include "model/program.hpp"

namespace biperp::python {
namespace {

/// A variable's maker and index.
using Key = std::pair<std::uint64_t, int>;
using Terms = std::vector<std::pair<Key, double>>;
using Products = std::vector<std::tuple<Key, Key, double>>;

Key key_of(Variable variable) { return {Handles::maker(variable), variable.index()}; }
Variable variable_of(Key key) { return Handles::variable(key.first, key.second); }

std::tuple<double, Terms, Products> state_of(const Expression& expression) {
  Terms terms;
  Products products;
  for (const auto& [variable, factor] : Handles::terms(expression)) {
    terms.emplace_back(key_of(variable), factor);
  }
  for (const auto& [first, second, factor] : Handles::products(expression)) {
    products.emplace_back(key_of(first), key_of(second), factor);
  }
  return {expression.constant(), terms, products};
}

Expression expression_of(double constant, const Terms& terms, const Products& products) {
  Expression expression(constant);
  for (const auto& [key, factor] : terms) Handles::terms(expression).push_back({variable_of(key), factor});
  for (const auto& [first, second, factor] : products) {
    Handles::products(expression).push_back({variable_of(first), variable_of(second), factor});
  }
  return expression;
}

std::vector<std::uint64_t> makers_of(const Model& model) {
  std::vector<std::uint64_t> makers;
  for (const Variable variable : model.variables()) makers.push_back(Handles::maker(variable));
  return makers;
}

void bind_expression(nb::module_& module) {
  nb::class_<Variable>(module, "Variable").def_prop_ro("key", &key_of).def_static("from_key", &variable_of);
  nb::class_<Expression>(module, "Expression")
      .def(nb::init<double>())
      .def(nb::init<Variable>())
      .def("state", &state_of)
      .def_static("from_state", &expression_of)
      .def_prop_ro("degree", &Expression::degree)
      .def("times", [](const Expression& left, const Expression& right) { return left * right; })
      .def("scaled", [](const Expression& left, double factor) { return left * factor; })
      .def("over", [](const Expression& left, double divisor) { return left / divisor; });
  module.def("total", [](const nb::list& parts) {
    Expression sum;
    for (const nb::handle part : parts) sum += nb::cast<const Expression&>(part);
    return sum;
  });
}

void bind_conditions(nb::module_& module) {
  nb::class_<ConditionSide>(module, "ConditionSide")
      .def(nb::init<double, double, std::optional<double>, double>(), nb::arg(), nb::arg(), nb::arg().none(),
           nb::arg());
  nb::class_<NormalForm>(module, "NormalForm")
      .def_prop_ro("is_direct", [](const NormalForm& form) { return form.kind == NormalForm::Kind::direct; })
      .def_ro("side", &NormalForm::side)
      .def_ro("lower", &NormalForm::lower)
      .def_ro("upper", &NormalForm::upper);
  module.def("normal_form", [](const ConditionSide& first, const ConditionSide& second) {
    return normal_form({first, second});
  });
}

}  // namespace

void bind_model(nb::module_& module) {
  bind_expression(module);
  bind_conditions(module);
  module.attr("degree_too_high") = kDegreeTooHigh;
  module.attr("product_in_pair") = kProductInPair;
  nb::enum_<Level>(module, "Level")
      .value("leader", Level::leader)
      .value("follower", Level::follower)
      .value("third", Level::third);
  nb::class_<Model>(module, "Model")
      .def(nb::init<>())
      .def("copy", [](const Model& model) { return model; })
      .def("makers", &makers_of)
      .def("set_makers", &Handles::set_makers)
      .def("add_variable", &Model::add_variable)
      .def("add_integer", &Model::add_integer)
      .def("add_row",
           [](Model& model, Level level, double lower, const Expression& body, double upper,
              const std::string& name) {
             model.add_row(level, {lower, body, upper}, name);
           })
      .def("add_pair", &Model::add_pair)
      .def("add_condition", &add_condition)
      .def("minimize", &Model::minimize)
      .def("maximize", &Model::maximize)
      .def("dual", &Model::dual)
      .def("variables", &Model::variables)
      .def("find", &Model::find)
      .def("name", &Model::name);
}

}  // namespace biperp::python
