core_sources += files(
  'edit.cpp',
  'json.cpp',
  'json_path.cpp',
  'json_syntax.cpp',
  'path.cpp',
  'reader.cpp',
  'schema.cpp',
  'settings.cpp',
  'validate.cpp',
  'value_reader.cpp',
)

core_dependencies += dependency('nlohmann_json', not_found_message: remedy)
