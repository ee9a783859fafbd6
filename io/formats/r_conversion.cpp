#include "io/formats/r_conversion.hpp"

#include <array>

#include "core/base/text.hpp"

namespace marklab {
namespace {

/// These statements are joined into one line. They stand in single quotes there, so they must hold none.
constexpr std::array kRStatements{
    // Of a workspace, take the largest table or pattern.
    R"(f <- commandArgs(TRUE))",
    R"(a <- tryCatch(list(readRDS(f)), error = function(e) mget(load(f), inherits = TRUE)))",
    R"(a <- Filter(function(o) is.matrix(o) || inherits(o, c("data.frame", "ppp", "ppx")), a))",
    R"(if (!length(a)) stop("it holds no data frame, matrix or single point pattern"))",
    R"(k <- which.max(sapply(a, object.size)); o <- a[[k]]; message("Writing table.csv ", names(a)[k]))",
    // Only a pattern on a network or in a box needs spatstat.
    R"(if (inherits(o, "ppx")) n <- loadNamespace("spatstat.geom"))",
    R"(if (inherits(o, "lpp")) write.csv(unclass(o)$domain$lines$ends, "network.csv", row.names = FALSE))",
    // A ppp has a rectangle, polygons or a mask. The window of a mask is left to the user.
    R"(if (inherits(o, "ppp")) { o <- unclass(o); w <- unclass(o$window))", R"(b <- w$bdry)",
    R"(if (w$type == "rectangle") b <- list(list(x = w$xrange[c(1, 2, 2, 1)], y = w$yrange[c(1, 1, 2, 2)])))",
    R"(b <- do.call(rbind, Map(function(r, k) data.frame(ring = k, x = r$x, y = r$y), b, seq_along(b))))",
    R"(if (length(b)) write.csv(b, "window.csv", row.names = FALSE))",
    R"(o <- c(o[c("x", "y")], if (is.list(o$marks)) o$marks else list(marks = o$marks)[length(o$marks) > 0]) })",
    // The points of an sf object are plain vectors. Their names say if they are degrees.
    R"(if (inherits(o, "sf")) { g <- o[[attr(o, "sf_column")]]; if (!inherits(g, "sfc_POINT")) g <- sf::st_centroid(g))",
    R"(p <- do.call(rbind, lapply(unclass(g), unclass)))",
    R"(n <- if (any(grepl("^GEOG", attr(g, "crs")$wkt))) c("longitude", "latitude") else c("x", "y"))",
    R"(colnames(p) <- c(n, strsplit(tolower(class(unclass(g)[[1]])[1]), "")[[1]][-(1:2)]))",
    R"(o <- c(data.frame(p), unclass(o)[setdiff(names(o), colnames(p))]) })",
    R"(if (inherits(o, "ppx") || !is.list(o)) o <- as.data.frame(o))",
    R"(o <- data.frame(Filter(is.atomic, o), check.names = FALSE); names(o) <- make.unique(names(o)))",
    R"(write.csv(o, "table.csv"))"};

}  // namespace

bool is_r_file(const File& file) {
  using namespace std::string_view_literals;
  const std::string_view bytes = file.bytes;
  const std::string name = lower(file.name);
  const bool is_packed = bytes.starts_with("BZh") ||
                         bytes.starts_with(
                             "\xFD"
                             "7zXZ") ||
                         bytes.starts_with("\x28\xB5\x2F\xFD");
  return name.ends_with(".rds") || bytes.starts_with("X\n\0\0\0"sv) ||
         (is_packed && (name.ends_with(".rda") || name.ends_with(".rdata"))) ||
         (bytes.size() > 4 && bytes[4] == '\n' && (bytes.starts_with("RDX") || bytes.starts_with("RDA")) &&
          parse_number(bytes.substr(3, 1)));
}

std::string r_conversion() {
  return "Rscript -e '" + join(std::vector<std::string>(kRStatements.begin(), kRStatements.end()), "; ") + "'";
}

}  // namespace marklab
