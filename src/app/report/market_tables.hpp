// These functions write a study in the market's own terms: as tables, text, JSON and CSV.
#pragma once

#include <string>
#include <vector>

#include "app/markets/study.hpp"
#include "app/report/table.hpp"

namespace biperp::report {

/// The summary, the activities, and a network's nodes.
std::vector<Table> tables_of(const markets::Study& study);

/// The answer in sentences. The first can stand alone.
std::vector<std::string> findings_of(const markets::Study& study);

/// What tables and charts call the regulator's objective.
std::string objective_title(const markets::Study& study);

/// The question, in a sentence.
std::string question_of(const markets::Study& study);

std::string to_text(const markets::Study& study);
std::string to_json(const markets::Study& study);
std::string to_csv(const markets::Study& study);

}  // namespace biperp::report
