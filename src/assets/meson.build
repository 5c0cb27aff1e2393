core_sources += files(
  'assimp.cpp',
  'environment.cpp',
  'exr.cpp',
  'gltf/file.cpp',
  'gltf/material.cpp',
  'gltf/mesh.cpp',
  'gltf/model.cpp',
  'image.cpp',
  'import.cpp',
  'inline_mesh.cpp',
  'mesh.cpp',
  'mipmaps.cpp',
  'model_file.cpp',
  'pose.cpp',
  'regroup.cpp',
  'shapes.cpp',
  'uri.cpp',
)

core_dependencies += [
  dependency('stb', include_type: 'system', not_found_message: remedy),
  dependency('libwebp', not_found_message: remedy),
  dependency('tinygltf', not_found_message: remedy),
  dependency('draco', not_found_message: remedy),
  dependency('assimp', not_found_message: remedy),
  cpp.find_library('meshoptimizer'),
  cpp.find_library('tinyexr'),
]
