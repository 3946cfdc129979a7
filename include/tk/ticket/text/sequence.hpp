#pragma once

#include "tk/ticket/id.hpp"

namespace tk::ticket {

/// IDs such as `web-4k2x`. Their four characters look random, but are the microsecond in which the ticket was
/// made, scrambled by its second. So with `created:` they tell the order of tickets that were made in one
/// second, and the file needs no other key.

/// Nothing for the microseconds that would give only letters or only digits, as a name might have.
std::optional<Id> generated_id(std::string_view prefix, Time time);

/// Whether it is `lead`, which is the prefix and its hyphen, and four characters that are not a number.
bool looks_generated(std::string_view id, std::string_view lead);

/// For such an ID. One that `generated_id` cannot have made is taken for the start of its second.
Time when_generated(std::string_view id, Time created);

}  // namespace tk::ticket
