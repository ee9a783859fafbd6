#pragma once

#include <memory>
#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// An .h5ad file, as anndata writes it from version 0.7 on.
class AnnDataFile {
 public:
  /// Whether the path is that of any HDF5 file.
  static bool might_be(const std::string& path);

  explicit AnnDataFile(const std::string& path);

  /// The points' names as obs_names, and the columns of obs.
  [[nodiscard]] GivenColumns points() const;

  /// Adds x, y and any z from obsm. Without a `key`, from the entry that is named spatial, if there is one.
  void add_coordinates(GivenColumns& table, const std::string& key) const;

  /// X, or else a layer, or "raw". It is read in pieces, whenever marks are asked for.
  [[nodiscard]] MarkMatrix matrix(const std::string& layer) const;

  /// The same, with its points named by obs_names or by columns of obs.
  [[nodiscard]] MarkMatrix named_matrix(const std::string& layer, const KeyChoice& choice) const;

  [[nodiscard]] bool has_matrix() const;

  struct Open;

 private:
  std::shared_ptr<const Open> open_;
};

}  // namespace marklab
