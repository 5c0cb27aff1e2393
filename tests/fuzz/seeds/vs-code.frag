#iChannel0 "self"
#iChannel0::WrapMode "Clamp"
#iUniform float fade = 0.9 in {0.0, 1.0}
void mainImage(out vec4 c, vec2 p) {
    c = texture(iChannel0, p / iResolution.xy) * fade + 0.05;
}
