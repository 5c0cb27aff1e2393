#version 330

in vec3 worldPosition;
in vec3 worldNormal;
in vec3 localPosition;

// Other passes read these as gbufferPlace, gbufferNormal and gbufferPaint.
out vec4 place;
out vec4 normal;
out vec4 paint;

void main() {
    place = vec4(worldPosition, 1);
    normal = vec4(normalize(worldNormal), 0);
    bool isBall = abs(length(localPosition) - 0.5) < 0.01 && dot(normalize(localPosition), normal.xyz) > 0.99;
    paint = isBall ? vec4(0.95, 0.25, 0.12, 1) : vec4(0.85, 0.84, 0.8, 1);
}
