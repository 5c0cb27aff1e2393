core_sources += files(
  'companion.cpp',
  'compiler.cpp',
  'condition.cpp',
  'dialect.cpp',
  'initializers.cpp',
  'legacy.cpp',
  'link.cpp',
  'macros.cpp',
  'names.cpp',
  'opengl.cpp',
  'preprocessor.cpp',
  'program.cpp',
  'reflect.cpp',
  'sampler_structs.cpp',
  'shadertoy.cpp',
  'spirv_module.cpp',
  'syntax.cpp',
  'threejs.cpp',
  'token.cpp',
)

core_dependencies += [
  dependency('spirv', not_found_message: remedy),
  cpp.find_library('glslang-default-resource-limits'),
  cpp.find_library('spirv-cross-core'),
]
