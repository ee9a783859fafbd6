#pragma once

// How a methods paragraph names each value of an option.

#include <string>
#include <vector>

#include "core/choices.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// Returns the name of a function, such as "K-function".
std::string words_for(Function function);

// These two go before "edge correction", as in "the translation".
std::string words_for(Correction correction);
std::string words_for(IntensityEdge edge);

/// The words go before "kernel", as in "a Gaussian".
std::string words_for(Smoothing smoothing);

/// The words follow "The marks were taken together,".
std::string words_for(Joint joint);
std::string words_for(Alternative alternative);

struct EnvelopeWords {
  std::string name;
  const char* words;
  Work source = Work::kMyllymaki2017;
};

/// Every entry of `envelope_types()` needs an entry here.
const std::vector<EnvelopeWords>& envelope_words();

}  // namespace marklab
