#include "present/words/choice_words.hpp"

namespace marklab {

std::string words_for(Function function) {
  switch (function) {
    case Function::kMarkCorrelation: return "mark correlation function";
    case Function::kPairCorrelation: return "pair correlation function";
    case Function::kK: return "K-function";
    case Function::kL: return "L-function";
    case Function::kG: return "G-function";
    case Function::kF: return "F-function";
    case Function::kJ: return "J-function";
  }
  return "";
}

std::string words_for(Correction correction) {
  switch (correction) {
    case Correction::kTranslation: return "the translation";
    case Correction::kRipley: return "Ripley's";
    case Correction::kAng: return "Ang's";
    case Correction::kNone: return "no";
    case Correction::kBorder: return "the border";
  }
  return "";
}

std::string words_for(IntensityEdge edge) {
  switch (edge) {
    case IntensityEdge::kJonesDiggle: return "the Jones–Diggle";
    case IntensityEdge::kUniform: return "the uniform";
    case IntensityEdge::kNone: return "no";
  }
  return "";
}

std::string words_for(Smoothing smoothing) {
  switch (smoothing) {
    case Smoothing::kGaussian: return "a Gaussian";
    case Smoothing::kEpanechnikov: return "an Epanechnikov";
    case Smoothing::kBox: return "a box";
    case Smoothing::kCumulative: return "no";
  }
  return "";
}

std::string words_for(Joint joint) {
  switch (joint) {
    case Joint::kVector: return "in their own units";
    case Joint::kStandardised: return "each standardised";
    case Joint::kComposition: return "as centred log-ratios";
  }
  return "";
}

std::string words_for(Alternative alternative) {
  return alternative == Alternative::kTwoSided ? "two-sided" : "one-sided (" + name_of(alternative) + ")";
}

const std::vector<EnvelopeWords>& envelope_words() {
  static const std::vector<EnvelopeWords> words{{"erl", "extreme rank length (ERL)"},
                                                {"rank", "rank"},
                                                {"area", "area", Work::kMyllymaki2024},
                                                {"st", "studentised"},
                                                {"qdir", "directional quantile"},
                                                {"mad", "maximum absolute deviation"},
                                                {"integral", "integrated squared deviation"}};
  return words;
}

}  // namespace marklab
