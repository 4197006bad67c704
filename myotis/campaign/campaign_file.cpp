#include "myotis/campaign/campaign_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

namespace fs = std::filesystem;
using Kind = YamlValue::Kind;

bool is_plain_word(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-+.").find(static_cast<char>(letter)) != std::string_view::npos;
  });
}

std::string one_line_yaml(const YamlValue& value) {
  if (value.kind == Kind::kNothing) return "null";
  if (value.kind == Kind::kScalar) {
    if (is_plain_word(value.text)) return value.text;
    return nlohmann::json(value.text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  const bool map = value.kind == Kind::kMap;
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (const YamlValue& item : value.items) items.push_back((map ? item.key + ": " : "") + one_line_yaml(item));
  return fmt::format("{}{}{}", map ? '{' : '[', fmt::join(items, ", "), map ? '}' : ']');
}

/// Groups become dotted keys, so that they merge into the scenario's own. Lists replace.
void append_assignments(const YamlValue& keys, const std::string& prefix, std::vector<std::string>& assignments) {
  if (keys.kind != Kind::kMap && keys.kind != Kind::kNothing) {
    throw InputError(fmt::format("{}: '{}' holds no keys; write them as in {{duration_s: 600}}", keys.where, keys.key));
  }
  for (const YamlValue& item : keys.items) {
    if (item.kind == Kind::kMap) {
      append_assignments(item, prefix + item.key + '.', assignments);
    } else {
      assignments.push_back(prefix + item.key + '=' + one_line_yaml(item));
    }
  }
}

/// The name becomes a folder, on systems that may ignore letter case.
void add_entry(Campaign::Entry entry, std::vector<Campaign::Entry>& entries) {
  if (!is_plain_word(entry.name) || entry.name.starts_with('.') || entry.name.size() > 100) {
    throw InputError(fmt::format("{}: '{}' cannot name a folder; give a name of up to 100 of a-z, A-Z, 0-9 and _-+.",
                                 entry.where, entry.name));
  }
  if (std::ranges::any_of(entries, [&](const auto& old) { return lower_case(old.name) == lower_case(entry.name); })) {
    throw InputError(fmt::format("{}: the name '{}' is taken; give each its own", entry.where, entry.name));
  }
  entries.push_back(std::move(entry));
}

Campaign::Entry read_scenario_entry(KeyReader& keys, const fs::path& folder, const fs::path& scenario_folder) {
  Campaign::Entry entry;
  const YamlValue* recipe = keys.find("generate");
  if (recipe != nullptr) {
    if (keys.find("file") != nullptr) keys.fail("file", "the world is already generated; remove one of them");
    append_assignments(*recipe, "world.generate.", entry.assignments);
    for (const std::string_view key : {"kind", "length_m", "seed"}) {
      if (const YamlValue* part = recipe->find(key)) entry.name += (entry.name.empty() ? "" : "-") + part->text;
    }
  } else {
    std::string name;
    keys.require({"file"});
    keys.read("file", name);
    entry.file = path_from(folder, name);
    if (!fs::exists(entry.file) && !scenario_folder.empty()) entry.file = path_from(scenario_folder, name);
    entry.name = entry.file.stem();
    std::ranges::replace_if(
        entry.name,
        [](char letter) {
          return !is_plain_word({&letter, 1});
        },
        '_');
  }
  keys.read("name", entry.name);
  if (const YamlValue* set = keys.find("set")) append_assignments(*set, "", entry.assignments);
  return entry;
}

void read_scenarios(KeyReader& keys, const fs::path& folder, const fs::path& scenario_folder, Campaign& campaign) {
  keys.require({"scenarios"});
  const YamlValue& list = *keys.find("scenarios");
  if (list.kind != Kind::kList || list.items.empty()) keys.fail("scenarios", "lists none; write [a.yaml, b.yaml]");
  for (YamlValue item : list.items) {
    if (item.kind == Kind::kScalar) {
      item.key = "file";
      item = {.kind = Kind::kMap, .items = {item}, .where = item.where};
    }
    KeyReader::read_map(item, fmt::format("scenarios.{}", campaign.scenarios.size()), [&](KeyReader& entry_keys) {
      Campaign::Entry entry = read_scenario_entry(entry_keys, folder, scenario_folder);
      entry.where = item.where;
      add_entry(std::move(entry), campaign.scenarios);
    });
  }
}

void read_overrides(KeyReader& keys, Campaign& campaign) {
  if (const YamlValue* given = keys.find("overrides")) {
    if (given->kind != Kind::kMap) keys.fail("overrides", "has no names; write 'short: {duration_s: 600}' under it");
    for (const YamlValue& item : given->items) {
      Campaign::Entry entry{.name = item.key, .where = item.where};
      append_assignments(item, "", entry.assignments);
      add_entry(std::move(entry), campaign.overrides);
    }
  }
  if (campaign.overrides.empty()) campaign.overrides.push_back({.name = "default"});
}

std::vector<int> read_seeds(KeyReader& keys) {
  const YamlValue* given = keys.find("seeds");
  if (given == nullptr) return {1};
  std::vector<int> seeds;
  if (given->kind == Kind::kMap) {
    keys.group("seeds", [&](KeyReader& range) {
      int from = 1;
      int to = 1;
      range.require({"to"});
      range.read("from", from, 0, INFINITY);
      range.read("to", to, from, from + kMaxCampaignRuns);
      seeds.resize(to - from + 1);
      std::iota(seeds.begin(), seeds.end(), std::int64_t{from});
    });
  }
  for (std::size_t i = 0; given->kind == Kind::kList && i < given->items.size(); ++i) {
    YamlValue item = given->items[i];
    item.key = std::to_string(i);
    int seed = 0;
    KeyReader::read_map({.kind = Kind::kMap, .items = {item}}, "seeds", [&](KeyReader& one) {
      one.require({item.key});
      one.read(item.key, seed, 0, INFINITY);
      if (std::ranges::count(seeds, seed) > 0) one.fail(item.key, "repeats an earlier seed; remove it");
    });
    seeds.push_back(seed);
  }
  if (seeds.empty()) keys.fail("seeds", "lists none; write [1, 2, 3] or {from: 1, to: 3}");
  return seeds;
}

}  // namespace

Campaign read_campaign_file(const fs::path& file, const fs::path& scenario_folder) {
  Campaign campaign{.title = file.filename()};
  KeyReader::read_map(parse_yaml(read_text_file(file), file), "", [&](KeyReader& keys) {
    read_format_key(keys);
    read_scenarios(keys, file.parent_path(), scenario_folder, campaign);
    read_overrides(keys, campaign);
    campaign.seeds = read_seeds(keys);
    const std::size_t runs = campaign.scenarios.size() * campaign.overrides.size() * campaign.seeds.size();
    if (runs > kMaxCampaignRuns) {
      keys.fail("seeds", fmt::format("that makes {} runs; split it into campaigns of {}", runs, kMaxCampaignRuns));
    }
  });
  return campaign;
}

}  // namespace myotis
