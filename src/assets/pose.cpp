#include "assets/pose.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// One channel at one time.
class ChannelSample {
public:
    ChannelSample(const Channel& channel, double time)
        : channel_(channel), isSpline_(channel.curve == Channel::Curve::cubicSpline),
          width_(channel.values.size() / channel.times.size() / (isSpline_ ? 3 : 1)) {
        const std::vector<float>& times = channel.times;
        const auto next = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
        before_ = next == 0 ? 0 : next - 1;
        after_ = std::min(next, times.size() - 1);
        span_ = static_cast<double>(times[after_]) - times[before_];
        blend_ = span_ > 0 && channel.curve != Channel::Curve::step ? (time - times[before_]) / span_ : 0;
    }

    std::size_t width() const { return width_; }

    double operator[](std::size_t i) const {
        if (!isSpline_)
            return std::lerp(stored(before_, i), stored(after_, i), blend_);
        const double t = blend_;
        const double rise = t * t * (3 - 2 * t);
        return (1 - rise) * stored(before_ * 3 + 1, i) + rise * stored(after_ * 3 + 1, i) +
               span_ * t * (1 - t) * ((1 - t) * stored(before_ * 3 + 2, i) - t * stored(after_ * 3, i));
    }

    Vec3 vector() const { return {(*this)[0], (*this)[1], (*this)[2]}; }

    Quat rotation() const {
        if (isSpline_)
            return glm::normalize(Quat((*this)[3], vector()));
        const auto key = [&](std::size_t k) {
            return glm::normalize(Quat(stored(k, 3), stored(k, 0), stored(k, 1), stored(k, 2)));
        };
        return glm::slerp(key(before_), key(after_), blend_);
    }

private:
    double stored(std::size_t entry, std::size_t i) const { return channel_.values[entry * width_ + i]; }

    const Channel& channel_;
    bool isSpline_;
    std::size_t width_;
    std::size_t before_ = 0;
    std::size_t after_ = 0;
    double span_ = 0;
    double blend_ = 0;
};

void play(const Channel& channel, double time, Node& node) {
    const ChannelSample sample(channel, time);
    switch (channel.property) {
    case Channel::Property::translation: node.placement.translation = sample.vector(); break;
    case Channel::Property::rotation: node.placement.rotation = sample.rotation(); break;
    case Channel::Property::scale: node.placement.scale = sample.vector(); break;
    case Channel::Property::weights:
        node.morphWeights.resize(sample.width());
        for (std::size_t i = 0; i < sample.width(); ++i)
            node.morphWeights[i] = sample[i];
        return;
    }
    node.matrix.reset();
}

void playEntry(const Model& model, const ClipPlay& entry, double time, std::vector<Node>& nodes) {
    const double length = entry.lengthIn(model);
    double own = (time - entry.at) * entry.speed + (entry.speed < 0 ? length : 0);
    if (entry.loops)
        own = length > 0 ? wrapped(own, length) : 0;
    nodes = model.nodes;
    for (const Clip& clip : std::span(model.clips).subspan(entry.firstClip, entry.clipCount))
        for (const Channel& channel : clip.channels)
            play(channel, own, nodes[channel.node]);
}

/// Joint by joint, so that a limb swings between its two poses and keeps its length.
void blendInto(Node& node, const Node& other, double share) {
    node.morphWeights.resize(std::max(node.morphWeights.size(), other.morphWeights.size()));
    for (std::size_t i = 0; i < node.morphWeights.size(); ++i)
        node.morphWeights[i] =
            std::lerp(node.morphWeights[i], i < other.morphWeights.size() ? other.morphWeights[i] : 0, share);
    if (node.matrix && other.matrix) // Neither clip moves it.
        return;
    node.matrix.reset();
    const Placement& from = node.placement;
    const Placement& to = other.placement;
    node.placement = {
        glm::mix(from.translation, to.translation, share),
        glm::normalize(glm::slerp(from.rotation, to.rotation, share)), // It takes the short arc.
        glm::mix(from.scale, to.scale, share)};
}

void morph(const Mesh& mesh, std::span<const double> weights, Vertices& out) {
    for (std::size_t target = 0; target < std::min(weights.size(), mesh.morphTargets.size()); ++target) {
        const auto weight = static_cast<float>(weights[target]);
        const auto add = [&](auto& values, const auto& offsets) {
            for (std::size_t i = 0; weight != 0 && i < std::min(values.size(), offsets.size()); ++i)
                values[i] += offsets[i] * weight;
        };
        add(out.positions, mesh.morphTargets[target].positions);
        add(out.normals, mesh.morphTargets[target].normals);
        add(out.tangents, mesh.morphTargets[target].tangents);
    }
}

void skin(const Mesh& mesh, std::span<const Mat4> joints, Vertices& out) {
    for (std::size_t i = 0; i < out.positions.size(); ++i) {
        Mat4 blend(0);
        for (const std::vector<Influence>& set : mesh.influences)
            for (int k = 0; k < 4; ++k)
                if (set[i].weights[k] != 0)
                    blend += joints[set[i].joints[k]] * static_cast<double>(set[i].weights[k]);
        if (blend[3][3] == 0)
            continue;
        blend /= static_cast<double>(blend[3][3]); // The sum of the weights, which files round.
        out.positions[i] = transformPoint(blend, out.positions[i]);
        if (!out.normals.empty())
            out.normals[i] = unitOr(normalTransform(Mat3(blend)) * Vec3(out.normals[i]), {0, 0, 1});
        if (!out.tangents.empty())
            out.tangents[i] = {unitOr(Mat3(blend) * Vec3(out.tangents[i]), {1, 0, 0}), out.tangents[i].w};
    }
}

} // namespace

double ClipPlay::lengthIn(const Model& model) const {
    double length = 0;
    for (const Clip& clip : std::span(model.clips).subspan(firstClip, clipCount))
        length = std::max(length, clip.duration);
    return length;
}

void playClips(const Model& model, std::span<const ClipPlay> list, double time, Pose& pose) {
    // One that is there from the start also runs before it, so that staggered copies are all under way.
    const bool runsAlways = !list.empty() && list[0].at <= 0 && list[0].blend == 0;
    const std::size_t begun = std::max<std::size_t>(
        std::ranges::upper_bound(list, time, {}, &ClipPlay::at) - list.begin(), runsAlways ? 1 : 0);
    std::size_t fading = begun;
    while (fading > 0 && list[fading - 1].blend > 0 && time < list[fading - 1].at + list[fading - 1].blend)
        --fading;
    playEntry(model, fading > 0 ? list[fading - 1] : ClipPlay(), time, pose.nodes);
    for (const ClipPlay& entry : list.subspan(fading, begun - fading)) {
        playEntry(model, entry, time, pose.incoming);
        for (std::size_t node = 0; node < pose.nodes.size(); ++node)
            blendInto(pose.nodes[node], pose.incoming[node], (time - entry.at) / entry.blend);
    }
}

Mat4 localMatrix(const Node& node) {
    if (node.matrix)
        return *node.matrix;
    Mat4 matrix = glm::scale(glm::mat4_cast(node.placement.rotation), node.placement.scale);
    matrix[3] = Vec4(node.placement.translation, 1);
    return matrix;
}

void poseModel(const Model& model, int clip, double time, Pose& pose) {
    playEntry(model, clip < 0 ? ClipPlay() : ClipPlay{clip, 1}, time, pose.nodes);
    placeNodes(pose);
}

void placeNodes(Pose& pose) {
    pose.matrices.clear();
    for (const Node& node : pose.nodes)
        pose.matrices.push_back(node.parent < 0 ? localMatrix(node)
                                                : pose.matrices[node.parent] * localMatrix(node));
}

bool deforms(const Model& model, const Part& part) {
    return part.skin >= 0 || !model.meshes[part.mesh].morphTargets.empty();
}

void deform(const Model& model, const Part& part, Pose& pose, Vertices& out) {
    const Mesh& mesh = model.meshes[part.mesh];
    out = mesh.vertices;
    morph(mesh, pose.nodes[part.morphNode.value_or(part.node)].morphWeights, out);
    if (part.skin >= 0) {
        const Skin& bones = model.skins[part.skin];
        const Mat4 mirror = partMatrix(model, part, pose); // Its own inverse.
        pose.joints.clear();
        for (std::size_t i = 0; i < bones.joints.size(); ++i)
            pose.joints.push_back(mirror * pose.matrices[bones.joints[i]] * bones.inverseBind[i]);
        skin(mesh, pose.joints, out);
    }
    if (mesh.generatedNormals)
        computeNormals(out, mesh.indices);
}

Mat4 partMatrix(const Model& model, const Part& part, const Pose& pose) {
    const Mat4& matrix = pose.matrices[part.node];
    // The joints alone place a skinned mesh. Its own node says only whether its winding is reversed.
    return part.skin >= 0 ? glm::scale(Mat4(1), Vec3(glm::determinant(Mat3(matrix)) < 0 ? -1 : 1, 1, 1))
                          : glm::translate(matrix, model.meshes[part.mesh].origin);
}

} // namespace diorama
