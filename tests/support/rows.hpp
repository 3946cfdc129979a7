#pragma once

#include "tk/cache/index.hpp"

namespace tk::test {

inline std::vector<cache::Row> rows_of(const cache::Index& index) {
  std::vector<cache::Row> rows;
  index.scan([](const cache::Entry&) { return true; },
             [&](const cache::Row& row) {
               rows.push_back(row);
               return true;
             });
  return rows;
}

}  // namespace tk::test
