graphics_sources += files(
  'allocator.cpp',
  'capabilities.cpp',
  'choices.cpp',
  'commands.cpp',
  'device.cpp',
  'free_list.cpp',
  'instance.cpp',
  'pipeline_cache.cpp',
  'swapchain.cpp',
  'texture.cpp',
  'uploader.cpp',
)

graphics_dependencies += [
  dependency('vulkan', version: '>= 1.3', not_found_message: remedy),
  dependency('dl'),
]
