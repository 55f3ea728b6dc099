#include "meant/report/comparison.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/base/span.h"
#include "meant/score/significance.h"

namespace meant {
namespace {

using Row = std::vector<std::string>;
using std::to_string;

/// One method's errors in every speaker's test recordings.
struct Pooled {
  Pooled() = default;
  Pooled(const Experiment& experiment, Method method) {
    for (const SpeakerResults& speaker : experiment.speakers) {
      const Decoding& decoding = speaker.largest()[method];
      total += decoding.Total();
      for (int i = 0; i < Size(speaker.said); ++i) {
        rates.push_back({decoding.errors[i].errors(), Size(speaker.said[i])});
        places.push_back(LocateErrors(speaker.said[i], decoding.words[i]));
      }
    }
  }

  ErrorCounts total;
  std::vector<Fraction> rates;
  std::vector<ErrorPlaces> places;
};

Row WithMethodNames(Row header, const Experiment& experiment) {
  for (const Method method : experiment.methods) header.push_back(NameOf(method));
  return header;
}

Row WithRates(Row row, const Experiment& experiment, const PerMethod<ErrorCounts>& errors) {
  row.push_back(to_string(errors[experiment.methods.front()].reference_length()));
  for (const Method method : experiment.methods)
    row.push_back(IsWhole(errors, method) ? Fixed(errors[method].Percent()) : "-");
  return row;
}

std::string FormatP(double p) {
  if (p < 1e-15) return "<1e-15";
  return p < 0.001 ? fmt::format("{:.1e}", p) : Fixed(p, 4);
}

Row Compare(Row row, const Pooled& method, const Pooled& rival) {
  std::vector<Fraction> changes = method.rates;
  for (int i = 0; i < Size(changes); ++i) changes[i].numerator -= rival.rates[i].numerator;
  const MatchedPairs test = TestMatchedPairs(method.places, rival.places);
  row.insert(row.end(), {Fixed(method.total.Percent() - rival.total.Percent()),
                         FormatInterval(BootstrapPercent(changes)), to_string(test.segments),
                         test.z ? Fixed(*test.z, 2) : "-", FormatP(test.p)});
  return row;
}

}  // namespace

bool IsWhole(const PerMethod<ErrorCounts>& errors, Method method) {
  return Every(errors.values, [&](const ErrorCounts& other) {
    return other.reference_length() <= errors[method].reference_length();
  });
}

std::map<int, PerMethod<ErrorCounts>> PoolByEnrolment(const Experiment& experiment,
                                                      const SpeakerGroup& group) {
  std::map<int, PerMethod<ErrorCounts>> pooled;
  int first_shared = 0;
  for (const int member : group.members) {
    const auto& runs = experiment.speakers[member].by_enrolment;
    for (const auto& [size, decodings] : runs) pooled[size] = {};
    first_shared = std::max(first_shared, runs.begin()->first);
  }
  pooled.erase(pooled.begin(), pooled.lower_bound(first_shared));
  for (auto& [size, errors] : pooled) {
    for (const int member : group.members) {
      const auto run = std::prev(experiment.speakers[member].by_enrolment.upper_bound(size));
      for (const Method method : experiment.methods) errors[method] += run->second[method].Total();
    }
  }
  return pooled;
}

std::map<double, ErrorCounts> PoolByLambda(const Experiment& experiment,
                                           const SpeakerGroup& group) {
  std::map<double, ErrorCounts> pooled;
  std::map<double, int> speakers;
  for (const int member : group.members) {
    for (const auto& [lambda, decoding] : experiment.speakers[member].by_lambda) {
      pooled[lambda] += decoding.Total();
      ++speakers[lambda];
    }
  }
  for (const auto [lambda, count] : speakers) {
    if (count < Size(group.members)) pooled.erase(lambda);
  }
  return pooled;
}

Table ResultsTable(const Experiment& experiment) {
  Table table{"",
              {"speaker", "method", "enrolment", "words", "errors", "substitutions", "deletions",
               "insertions", "wer"},
              2};
  for (const SpeakerResults& speaker : experiment.speakers) {
    for (const Method method : experiment.methods) {
      for (const auto& [size, decodings] : speaker.by_enrolment) {
        if (NeedsPretrained(method) && decodings[method].errors.empty()) continue;
        const ErrorCounts total = decodings[method].Total();
        table.rows.push_back({speaker.name, NameOf(method), to_string(size),
                              to_string(total.reference_length()), to_string(total.errors()),
                              to_string(total.substitutions), to_string(total.deletions),
                              to_string(total.insertions),
                              total.reference_length() > 0 ? Fixed(total.Percent(), 2) : ""});
      }
    }
  }
  return table;
}

Table EnrolmentTable(const Experiment& experiment) {
  Table table{"Word errors (%) by enrolment size",
              WithMethodNames({"speakers", "enrolment", "words"}, experiment)};
  for (const SpeakerGroup& group : experiment.groups) {
    for (const auto& [size, errors] : PoolByEnrolment(experiment, group)) {
      const bool exact = Every(group.members, [&, n = size](int i) {
        return experiment.speakers[i].by_enrolment.count(n) > 0;
      });
      table.rows.push_back(
          WithRates({group.name, (exact ? "" : "up to ") + to_string(size)}, experiment, errors));
    }
  }
  return table;
}

Table SpeakerTable(const Experiment& experiment) {
  Table table{"Word errors (%) at each speaker's largest enrolment",
              WithMethodNames({"speaker", "enrolment", "words"}, experiment)};
  PerMethod<ErrorCounts> all;
  for (const SpeakerResults& speaker : experiment.speakers) {
    PerMethod<ErrorCounts> own;
    for (const Method method : experiment.methods) {
      own[method] = speaker.largest()[method].Total();
      all[method] += own[method];
    }
    table.rows.push_back(
        WithRates({speaker.name, to_string(speaker.largest_enrolment())}, experiment, own));
  }
  table.rows.push_back(WithRates({"all speakers", ""}, experiment, all));
  return table;
}

Table IntervalTable(const Experiment& experiment) {
  Table table{"All speakers, each at their largest enrolment",
              {"method", "WER (%)", "95% interval", "errors", "words"}};
  for (const Method method : experiment.methods) {
    const Pooled pooled(experiment, method);
    table.rows.push_back({NameOf(method), Fixed(pooled.total.Percent()),
                          FormatInterval(BootstrapPercent(pooled.rates)),
                          to_string(pooled.total.errors()),
                          to_string(pooled.total.reference_length())});
  }
  return table;
}

Table SignificanceTable(const Experiment& experiment, std::optional<Method> rival) {
  Table table{"Matched-pairs test at each speaker's largest enrolment",
              {"method", "against", "WER change", "95% interval", "segments", "z", "p"},
              2};
  PerMethod<Pooled> pooled;
  for (const Method method : experiment.methods) pooled[method] = Pooled(experiment, method);
  for (const Method earlier : experiment.methods) {
    for (const Method later : experiment.methods) {
      if (later <= earlier || (rival && earlier != *rival)) continue;
      table.rows.push_back(
          Compare({NameOf(later), NameOf(earlier)}, pooled[later], pooled[earlier]));
    }
  }
  return table;
}

std::string ExperimentText(const Experiment& experiment) {
  std::string text = experiment.title + '\n';
  for (const std::string& note : experiment.notes) text += "Note: " + note + '\n';
  for (const std::string& measure : experiment.measures) text += measure + '\n';
  for (const Table& table :
       {SpeakerTable(experiment), EnrolmentTable(experiment),
        SignificanceTable(experiment,
                          experiment.Has(Method::kMllr) ? Method::kMllr : Method::kPretrained)}) {
    if (!table.rows.empty()) text += '\n' + table.ToText();
  }
  return text;
}

}  // namespace meant
