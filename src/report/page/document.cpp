#include "report/page/document.hpp"

#include <fmt/core.h>

namespace kavy {

std::string page_document(std::string_view json) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>kavy</title>
<style>
{}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">{}</script>
<script>
"use strict";
{}</script>
</html>
)",
                     kPageStyle, json, kPageScript);
}

namespace json {

std::string text(std::string_view value) {
  std::string quoted = "\"";
  for (const char c : value) {
    if (c == '\n') {
      quoted += "\\n";
    } else if (static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\' || c == '<') {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string texts(const std::vector<std::string>& values) {
  std::vector<std::string> quoted;
  for (const std::string& value : values) quoted.push_back(text(value));
  return array(quoted);
}

std::string array(const std::vector<std::string>& values) {
  std::string list = "[";
  for (const std::string& value : values) list.append(list.size() > 1 ? "," : "").append(value);
  return list + ']';
}

std::string object(std::initializer_list<std::pair<std::string_view, std::string>> members) {
  std::string list = "{";
  for (const auto& [key, value] : members) {
    if (!value.empty())
      list.append(list.size() > 1 ? "," : "").append(text(key)).append(":").append(value);
  }
  return list + '}';
}

}  // namespace json
}  // namespace kavy
