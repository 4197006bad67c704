#include "myotis/io/geometry/float_rows_file.h"

#include <fmt/format.h>

#include <cstring>
#include <span>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::size_t kKittiColumns = 4;
constexpr std::size_t kFewestFloatColumns = 3;
constexpr std::size_t kMostFloatColumns = 8;

/// Stretches from all over the file. Each starts where a row starts, whatever the number of columns.
std::vector<float> sample_of_rows(const std::vector<float>& numbers) {
  constexpr std::size_t kWholeRows = 840;
  constexpr std::size_t kStretches = 10;
  const std::size_t step = kWholeRows * (numbers.size() / (kWholeRows * kStretches) + 1);
  std::vector<float> sample;
  for (std::size_t first = 0; first < numbers.size(); first += step) {
    const std::span stretch(&numbers[first], std::min(kWholeRows, numbers.size() - first));
    sample.insert(sample.end(), stretch.begin(), stretch.end());
  }
  return sample;
}

/// The sign and the order of magnitude, which differ between a scan's columns in whatever order its points are.
Vec2 traits_of_number(float number) {
  constexpr double kLeast = 0.01;
  constexpr double kMost = 1e4;
  if (std::isnan(number)) return Vec2::Zero();
  return {number < 0 ? -1 : 1, std::log10(std::clamp<double>(std::abs(number), kLeast, kMost))};
}

/// Of each column, if the numbers have so many.
std::vector<Vec2> mean_traits(std::span<const Vec2> traits, std::size_t columns) {
  std::vector<Vec2> means(columns, Vec2::Zero());
  const std::size_t rows = traits.size() / columns;
  for (std::size_t i = 0; i < rows * columns; ++i) means[i % columns] += traits[i] / rows;
  return means;
}

/// What the columns' means leave unexplained, and more for each mean that it takes, as in Schwarz's criterion.
double misfit_of_columns(std::span<const Vec2> traits, std::size_t columns) {
  const std::vector<Vec2> means = mean_traits(traits, columns);
  // So that rounding does not decide where all numbers are alike.
  double sum = 1e-6;
  for (std::size_t i = 0; i < traits.size(); ++i) sum += (traits[i] - means[i % columns]).squaredNorm();
  const auto count = static_cast<double>(traits.size());
  return sum * std::pow(count, 2 * columns / count);
}

/// Where beams that look up and down take turns, two points fit better than one. But both then have like x and y.
bool holds_two_points(std::span<const Vec2> traits, std::size_t columns) {
  const std::size_t half = columns / 2;
  if (columns % 2 != 0 || half < kFewestFloatColumns) return false;
  const std::vector<Vec2> means = mean_traits(traits, columns);
  return (means[0] - means[half]).squaredNorm() + (means[1] - means[half + 1]).squaredNorm() < 1;
}

std::size_t columns_of_rows(const std::vector<float>& sample) {
  constexpr std::size_t kLeastRows = 4;
  if (sample.size() < kLeastRows * kMostFloatColumns) return kKittiColumns;
  std::vector<Vec2> traits(sample.size());
  std::ranges::transform(sample, traits.begin(), traits_of_number);
  std::size_t best = kKittiColumns;
  // Numbers that show no columns at all are taken for KITTI's too.
  double least = std::min(misfit_of_columns(traits, 1), misfit_of_columns(traits, best));
  for (std::size_t columns = kFewestFloatColumns; columns <= kMostFloatColumns; ++columns) {
    const double misfit = misfit_of_columns(traits, columns);
    if (misfit < least) std::tie(least, best) = std::pair(misfit, columns);
  }
  return holds_two_points(traits, best) ? best / 2 : best;
}

/// Integers and the halves of doubles come out as floats of any magnitude.
bool seem_to_be_floats(const std::vector<float>& sample) {
  constexpr float kTiny = 1e-15F;
  constexpr float kHuge = 1e19F;
  constexpr std::ptrdiff_t kOneOddIn = 6;
  const auto is_odd = [](float number) {
    return std::isfinite(number) && number != 0 && (std::abs(number) < kTiny || std::abs(number) > kHuge);
  };
  return kOneOddIn * std::ranges::count_if(sample, is_odd) <= std::ssize(sample);
}

PointCloud cloud_of_rows(const std::vector<float>& numbers, std::size_t columns) {
  PointCloud cloud;
  for (std::size_t first = 0; first < numbers.size(); first += columns) {
    cloud.positions.emplace_back(&numbers[first]);
    if (columns >= kKittiColumns) cloud.intensities.push_back(numbers[first + kKittiColumns - 1]);
  }
  return cloud;
}

}  // namespace

PointCloud read_float_rows_file(const std::filesystem::path& file) {
  checked_file_size(file, kMaxGeometryItems * kKittiColumns * sizeof(float));
  const std::string bytes = read_file_bytes(file);
  if (bytes.size() < sizeof(float)) throw InputError(file.string() + ": holds no points; export it again");
  std::vector<float> numbers(bytes.size() / sizeof(float));
  std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(float));
  const std::vector<float> sample = sample_of_rows(numbers);
  const std::size_t columns = columns_of_rows(sample);
  std::vector<float> positions;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (i % columns < kFewestFloatColumns) positions.push_back(sample[i]);
  }
  if (!seem_to_be_floats(positions)) {
    throw InputError(file.string() + ": does not hold 32-bit floats of x, y and z; convert it to PCD or PLY");
  }
  if (bytes.size() % (columns * sizeof(float)) != 0) {
    throw InputError(
        fmt::format("{}: seems to have {} floats a point, but ends within one; copy it again, or convert it to PCD",
                    file.string(), columns));
  }
  return cloud_of_rows(numbers, columns);
}

}  // namespace myotis
