#include "present/words/references.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

struct Source {
  const char* authors;
  int year;
  const char* reference;
};

const Source& source_of(Work work) {
  using enum Work;
  static const std::map<Work, Source> sources{
      {kAgresti2005,
       {"Agresti and Min", 2005,
        "Agresti, A. and Min, Y. (2005). Simple improved confidence intervals for comparing matched proportions. "
        "Statistics in Medicine 24, 729–740."}},
      {kAng2012,
       {"Ang, Baddeley and Nair", 2012,
        "Ang, Q. W., Baddeley, A. and Nair, G. (2012). Geometrically corrected second order analysis of events on a "
        "linear network, with applications to ecology and criminology. Scandinavian Journal of Statistics 39, "
        "591–617."}},
      {kBaddeley2000,
       {"Baddeley, Møller and Waagepetersen", 2000,
        "Baddeley, A., Møller, J. and Waagepetersen, R. (2000). Non- and semi-parametric estimation of interaction in "
        "inhomogeneous point patterns. Statistica Neerlandica 54, 329–350."}},
      {kBaddeley2017,
       {"Baddeley et al.", 2017,
        "Baddeley, A., Hardegen, A., Lawrence, T., Milne, R. K., Nair, G. and Rakshit, S. (2017). On two-stage "
        "Monte Carlo tests of composite hypotheses. Computational Statistics and Data Analysis 114, 75–87."}},
      {kBenjamini1995,
       {"Benjamini and Hochberg", 1995,
        "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate. Journal of the Royal Statistical "
        "Society B 57, 289–300."}},
      {kCronie2018,
       {"Cronie and van Lieshout", 2018,
        "Cronie, O. and van Lieshout, M. N. M. (2018). A non-model-based approach to bandwidth selection for kernel "
        "estimators of spatial intensity functions. Biometrika 105, 455–462."}},
      {kDiggle1984,
       {"Diggle and Gratton", 1984,
        "Diggle, P. J. and Gratton, R. J. (1984). Monte Carlo methods of inference for implicit statistical "
        "models. Journal of the Royal Statistical Society B 46, 193–227."}},
      {kFreedman1983,
       {"Freedman and Lane", 1983,
        "Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported significance levels. Journal of "
        "Business and Economic Statistics 1, 292–298."}},
      {kLotwick1982,
       {"Lotwick and Silverman", 1982,
        "Lotwick, H. W. and Silverman, B. W. (1982). Methods for analysing spatial processes of several types of "
        "points. Journal of the Royal Statistical Society B 44, 406–413."}},
      {kMoradi2019,
       {"Moradi et al.", 2019,
        "Moradi, M., Cronie, O., Rubak, E., Lachieze-Rey, R., Mateu, J. and Baddeley, A. (2019). Resample-smoothing of "
        "Voronoi intensity estimators. Statistics and Computing 29, 995–1010."}},
      {kMoradi2025,
       {"Moradi and Eckardt", 2025,
        "Moradi, M. and Eckardt, M. (2025). Inhomogeneous mark correlation functions for general marked point "
        "processes. arXiv:2505.24501."}},
      {kMorris2019,
       {"Morris, White and Crowther", 2019,
        "Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate statistical "
        "methods. Statistics in Medicine 38, 2074–2102."}},
      {kMrkvicka2021,
       {"Mrkvička et al.", 2021,
        "Mrkvička, T., Dvořák, J., González, J. A. and Mateu, J. (2021). Revisiting the random shift approach for"
        " testing in spatial statistics. Spatial Statistics 42, 100430."}},
      {kMrkvicka2017,
       {"Mrkvička, Myllymäki and Hahn", 2017,
        "Mrkvička, T., Myllymäki, M. and Hahn, U. (2017). Multiple Monte Carlo testing, with applications in "
        "spatial point processes. Statistics and Computing 27, 1239–1255."}},
      {kMyllymaki2024,
       {"Myllymäki and Mrkvička", 2024,
        "Myllymäki, M. and Mrkvička, T. (2024). GET: Global envelopes in R. Journal of Statistical Software 111(3), "
        "1–40."}},
      {kMyllymaki2017,
       {"Myllymäki et al.", 2017,
        "Myllymäki, M., Mrkvička, T., Grabarnik, P., Seijo, H. and Hahn, U. (2017). Global envelope tests for spatial "
        "processes. Journal of the Royal Statistical Society B 79, 381–404."}},
      {kNewcombe1998,
       {"Newcombe", 1998,
        "Newcombe, R. G. (1998). Interval estimation for the difference between independent proportions: comparison "
        "of eleven methods. Statistics in Medicine 17, 873–890."}},
      {kShaw2021,
       {"Shaw, Møller and Waagepetersen", 2021,
        "Shaw, T., Møller, J. and Waagepetersen, R. (2021). Globally intensity-reweighted estimators for K- and pair "
        "correlation functions. Australian & New Zealand Journal of Statistics 63, 93–118."}},
      {kVanLieshout2011,
       {"van Lieshout", 2011,
        "van Lieshout, M. N. M. (2011). A J-function for inhomogeneous point processes. Statistica Neerlandica "
        "65, 183–201."}},
      {kVecchia1988,
       {"Vecchia", 1988,
        "Vecchia, A. V. (1988). Estimation and model identification for continuous spatial processes. Journal of the "
        "Royal Statistical Society B 50, 297–312."}},
      {kWilson1927,
       {"Wilson", 1927,
        "Wilson, E. B. (1927). Probable inference, the law of succession, and statistical inference. Journal of the "
        "American Statistical Association 22, 209–212."}}};
  return sources.at(work);
}

}  // namespace

std::string full_reference(Work work) { return source_of(work).reference; }

void Paragraph::add(const std::string& sentence) { place_in(sentences_, sentence); }

std::string Paragraph::cite(Work work) {
  cited_.insert(work);
  return fmt::format("{} {}", source_of(work).authors, source_of(work).year);
}

std::string Paragraph::name(Work work) {
  cited_.insert(work);
  return fmt::format("{} ({})", source_of(work).authors, source_of(work).year);
}

std::string Paragraph::text() const { return join(sentences_, " "); }

}  // namespace marklab
