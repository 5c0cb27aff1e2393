// Turns the tree of objects into a frame's items: each part of each copy, in the world.
#pragma once

#include "frame/anchors.hpp"

namespace diorama {

/// The items of what has not moved are left as the last frame had them.
class Placer {
public:
    Placer(Frame& frame, PathResolver& paths, Drivers& drivers, Anchors& anchors);

    /// Once the anchors are placed. Adds the models' lights to the frame's. Without a viewpoint, nothing
    /// turns to face the camera.
    void placeAll(const Viewpoint* viewpoint);

    /// After a value has been changed.
    void forgetItems() { itemsAreCurrent_ = false; }

private:
    /// What is known of each object, by id.
    struct Plan {
        std::uint32_t firstItem = 0;
        std::uint32_t itemCount = 0; ///< With its copies and descendants.
        bool moves = false;
        bool anyMoves = false;       ///< It or any descendant.
        bool isPlain = true;         ///< Its matrix is only its position, rotation and scale.
        bool carriesNodes = false;   ///< A child is attached to a node of its model.
        bool carriesObjects = false; ///< A child is attached to an object of the scene that is its model.
        bool isAttachedTo = false;
    };

    /// What an object inherits.
    struct Lineage {
        const Mat4* matrix = nullptr;
        double time = 0;
        double opacity = 1;
        int copy = 0;
        int poses = 0; ///< How many its ancestors are holding.
        bool moved = false;
        bool visible = true;
        bool overlay = false;
    };

    struct PendingFrustum {
        std::size_t item = 0;
        int camera = 0;
    };

    bool planObjects(const std::vector<Object>& objects);
    void place(const Object& object, const Lineage& parent);
    void placeCopies(const Object& object, Lineage lineage);
    void placeCopy(const Object& object, const Vec3& offset, const Lineage& lineage);
    void placeChildren(const Object& object, const Mat4& matrix, Lineage lineage);
    Mat4 turnedMatrixOf(const Object& object, const Vec3& offset, const Mat4& parent);
    std::size_t textOf(const Object& object) const;
    Item& addItem(const Object& object, const Appearance& appearance, std::size_t piece,
                  const Lineage& lineage);
    void addItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                  const Lineage& lineage);
    void addPosedItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                       const Lineage& lineage);
    void addGlyphs(const Object& object, const Appearance& appearance, const Mat4& matrix,
                   const Lineage& lineage);
    void paintLastItem(double opacity);
    Vertices& addDeformed(Item& item);
    void shapeFrustums();

    Frame& frame_;
    const Stage& stage_;
    const Scene& scene_;
    PathResolver& paths_;
    Drivers& drivers_;
    Anchors& anchors_;
    std::vector<Plan> plans_;
    const Viewpoint* viewpoint_ = nullptr;
    bool itemsAreCurrent_ = false;
    std::size_t nextItem_ = 0;
    std::size_t nextDeformed_ = 0;
    std::deque<Pose> poses_{1};
    std::vector<bool> isHidden_;                     ///< By piece, for the model that is being placed.
    std::map<int, std::optional<Mat4>> attachments_; ///< By the id of what is attached to. Nothing if hidden.
    std::vector<PendingFrustum> frustums_;
};

} // namespace diorama
