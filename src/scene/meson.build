core_sources += files(
  'cell_values.cpp',
  'changes.cpp',
  'color_text.cpp',
  'delimited_table.cpp',
  'edit.cpp',
  'includes.cpp',
  'json.cpp',
  'json_path.cpp',
  'json_syntax.cpp',
  'path.cpp',
  'reader.cpp',
  'relations.cpp',
  'schema.cpp',
  'settings.cpp',
  'table.cpp',
  'table_reader.cpp',
  'validate.cpp',
  'value_reader.cpp',
)

core_dependencies += dependency('nlohmann_json', not_found_message: remedy)
