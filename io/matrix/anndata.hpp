#pragma once

// Reads an .h5ad file, as anndata writes it from version 0.7 on. In such a file, obs is the table of points, obsm holds
// their coordinates, var lists the marks, and X and the layers are matrices of marks. Unlike other inputs, the file is
// never read whole, so it needs a path.

#include <memory>
#include <string>

#include "io/matrix/hdf5_input.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The constructor and the methods throw InputError if the file is damaged, or lacks what is asked for.
class AnnDataFile {
 public:
  explicit AnnDataFile(const std::string& path);

  /// Returns the points' names in a column obs_names, followed by the columns of obs.
  [[nodiscard]] GivenColumns points() const;

  /// Appends the columns x, y and any z from the entry `key` of obsm. Without a key, the entry is spatial or X_spatial.
  /// If neither exists and the table has coordinates of its own, nothing is added.
  void add_coordinates(GivenColumns& table, const std::string& key) const;

  /// Returns the named layer, or X if `layer` is empty. The name "raw" stands for raw/X. The values are read in pieces
  /// whenever marks are asked for. The marks are named by the column `names` of var, or by its index if that is empty.
  [[nodiscard]] MarkMatrix matrix(const std::string& layer, const std::string& names = "") const;

  /// Works like `matrix`, but names the points by the columns of obs that `choice` leads to, for joining to another
  /// table.
  [[nodiscard]] MarkMatrix named_matrix(const std::string& layer, const std::string& names,
                                        const KeyChoice& choice) const;

  [[nodiscard]] bool has_matrix() const;

 private:
  std::shared_ptr<const Hdf5Input> open_;
};

}  // namespace marklab
