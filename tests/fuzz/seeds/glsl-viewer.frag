uniform sampler2D u_buffer0; // 8x8
void main() {
#ifdef BUFFER_0
    gl_FragColor = vec4(1);
#else
    gl_FragColor = texture2D(u_buffer0, vec2(0));
#endif
}
