// What an object's "parts" do that needs nothing loaded.
#pragma once

#include "scene/scene.hpp"

namespace diorama {

/// Lays each part's material over its object's. Where the model is a scene, links each part to the objects
/// that it names, and hands the object's own material down to them.
void applyParts(Scene& scene, Diagnostics& diagnostics);

/// The objects of the scene that is this object's model, but not those of scenes inside that one.
std::vector<Object*> usedObjectsOf(Object& user);

/// Where a part's name is written.
Location placeOfName(const Named<PartChange>& part);

} // namespace diorama
