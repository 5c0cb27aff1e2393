#include "scene/schema.hpp"
#include "assets/shapes.hpp"
#include "cli/commands.hpp"

namespace diorama {

int schemaCommand(const Arguments& /*arguments*/) {
    std::fputs(sceneSchema(shapeNames()).c_str(), stdout);
    return exitDone;
}

} // namespace diorama
