core_sources += files(
  'assembler.cpp',
  'built_in_surface.cpp',
  'custom_surface.cpp',
  'fetcher.cpp',
  'input_binding.cpp',
  'loader.cpp',
  'surface_builder.cpp',
  'uniform_binding.cpp',
)
