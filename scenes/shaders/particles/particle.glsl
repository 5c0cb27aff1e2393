struct Particle {
    vec3 position;
    float speed;
};

buffer Particles {
    Particle particles[];
};
