/*{
  "INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "amount", "TYPE": "float", "DEFAULT": 0.5, "MIN": 0, "MAX": 1}],
  "PASSES": [{"TARGET": "small", "PERSISTENT": true, "WIDTH": "max(floor($WIDTH * $amount), 1)"}, {}]
}*/
void main() {
    gl_FragColor = PASSINDEX == 0 ? IMG_THIS_PIXEL(inputImage) : IMG_THIS_PIXEL(small);
}
