#pragma once

#include "tk/render/json_writer.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::render {

/// A frontmatter value: an array of strings for a list, and otherwise a string.
void put_json(Output& out, const ticket::Value& value);

/// An object of the keys that mean nothing to us.
void put_own_fields(Output& out, const ticket::Frontmatter& frontmatter);

/// Adds `body`, `notes`, `checklist`, `fields`, `children` and `blocking` to a ticket's object.
void add_details(JsonObject& object, const ticket::Editor& file, const workflow::Relations& relations);

}  // namespace tk::render
