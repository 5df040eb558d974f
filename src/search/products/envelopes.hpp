// These are the linear inequalities that hold a product's column near the product, within a node.
//
// If a and b are bounds of u and v, then (u - a)(v - b) has a known sign. That gives the four inequalities of
// McCormick (1976), and for a square its secant. They are exact where a factor is at its bound. A square also
// lies above each of its tangents, whatever the bounds are.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "search/node/domain.hpp"

namespace biperp::search {

/// In scaled units. No cut rests on a factor's value beyond this, so a range that is wider counts as none.
inline constexpr double kLargestFactor = 1e10;

/// From the node's bounds on the factor and on its columns.
std::array<double, 2> range_of(const Factor& factor, const Domain& node);

/// Appends the inequalities of the needed sides, as far as the node has the bounds for them.
void add_envelope(const BilinearTerm& term, const Domain& node, std::vector<Cut>& cuts,
                  double largest = kLargestFactor);

/// Adds to the node's LP the inequalities of the products whose factor its last literal bounds.
void renew_envelopes(const Problem& problem, Domain& node);

/// The tangent of a square where its factor has this value.
Cut tangent_at(const BilinearTerm& square, double value);

/// Appends the tangents that cut the point off, or its ray if it is far.
void add_tangents(const Problem& problem, const Point& point, std::vector<Cut>& cuts);

/// Whether an LP whose optimum is this point would notice the cut.
bool is_violated(const Cut& cut, const Point& point);

/// The equation  terms = value  of a product's tangent plane at these values.
std::pair<SparseVector, double> tangent_plane(const BilinearTerm& term, std::span<const double> values);

/// Gives the columns of all the switches and products their true values. The rows' values are left as they
/// were.
void complete_products(const Problem& problem, std::vector<double>& values);

/// Whether each product's column equals the product to its last digits.
bool meets_products(const Problem& problem, const std::vector<double>& values);

/// Null if the problem has no switches and no products. The problem must outlive it.
std::unique_ptr<Separator> make_envelope_separator(const Problem& problem);

}  // namespace biperp::search
