#pragma once

// Guesses from a column's name what its values label: a unit of sampling, a quadrat, or a kind of point. The checks use
// this only together with a sign in the values.

#include <initializer_list>
#include <string>
#include <string_view>

namespace marklab {

using Stems = std::initializer_list<std::string_view>;

/// Returns whether a word of the name has one of the stems. A stem of more than four letters may be any part of the
/// word. A shorter one would match by accident, so it must be the whole word, perhaps followed by "id" or "nr".
bool names_one_of(const std::string& name, Stems stems);

enum class SamplingUnit { kNone, kPerhaps, kSurely };

/// Returns how surely the name is that of a unit of sampling. A word that could also be an attribute, such as `stand`,
/// is sure only beside one such as `id`. A name with any other word of three letters or more, such as `year_planted`,
/// is none.
SamplingUnit unit_of_sampling(const std::string& name);

bool names_a_quadrat(const std::string& name);

/// Returns whether any word of the name says species, type or the like.
bool names_a_kind_of_point(const std::string& name);

/// Returns whether the whole name says that the values are classes without an order, as `cell_type` does, and neither
/// `cluster_size` nor `age_class` does.
bool names_unordered_classes(const std::string& name);

bool is_an_image_file(std::string_view cell);

}  // namespace marklab
