// What an ISF host declares, besides the inputs that a file names.

uniform vec2 diorama_resolution;
uniform float diorama_time;
uniform float diorama_timeDelta;
uniform int diorama_frame;
uniform vec4 diorama_date;
varying vec2 isf_FragNormCoord;

#define PASSINDEX 0 // Each later pass defines its own.
#define RENDERSIZE diorama_resolution
#define TIME diorama_time
#define TIMEDELTA diorama_timeDelta
#define FRAMEINDEX diorama_frame
#define DATE (diorama_date + vec4(0, 1, 0, 0))
#define vv_FragNormCoord isf_FragNormCoord
#define vv_vertShaderInit isf_vertShaderInit

#define IMG_SIZE(image) vec2(textureSize(image, 0))
#define IMG_NORM_PIXEL(image, place) textureLod(image, vec2(place), 0.0)
#define IMG_PIXEL(image, place) IMG_NORM_PIXEL(image, vec2(place) / IMG_SIZE(image))
#define IMG_THIS_NORM_PIXEL(image) IMG_NORM_PIXEL(image, isf_FragNormCoord)
#define IMG_THIS_PIXEL IMG_THIS_NORM_PIXEL

#ifdef ISF_VERTEX
attribute vec2 diorama_position;

void isf_vertShaderInit() {
    gl_Position = vec4(diorama_position, 0, 1);
    isf_FragNormCoord = diorama_position * 0.5 + 0.5;
}
#endif
