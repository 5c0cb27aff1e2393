#version 450
layout(local_size_x = 1) in;
buffer count { float runs[]; };
void main() { runs[0] += 1.0; }
