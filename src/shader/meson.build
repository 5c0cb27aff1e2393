core_sources += files(
  'companion.cpp',
  'compiler.cpp',
  'condition.cpp',
  'dialects/dialect.cpp',
  'dialects/initializers.cpp',
  'dialects/legacy.cpp',
  'dialects/opengl.cpp',
  'dialects/sampler_structs.cpp',
  'dialects/shadertoy.cpp',
  'dialects/stages.cpp',
  'dialects/threejs.cpp',
  'interface.cpp',
  'link.cpp',
  'macros.cpp',
  'names.cpp',
  'preprocessor.cpp',
  'program.cpp',
  'reflect.cpp',
  'spirv_module.cpp',
  'syntax.cpp',
  'token.cpp',
)

core_dependencies += [
  dependency('spirv', not_found_message: remedy),
  cpp.find_library('glslang-default-resource-limits'),
  cpp.find_library('spirv-cross-core'),
]
