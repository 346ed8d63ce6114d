"""The words of the views' errors. They are long and rarely needed, so they load on first use."""

TEXTS = {
    "leds": "leds must be an I2C chip or a Chain, not %r",
    "color": "a colour is 0xRRGGBB up to 0xFFFFFF, (r, g, b) or (r, g, b, w), not %r",
    "brightness": "brightness must be a number, 0.0-1.0, not %r",
    "order": "order must be RGB or RGBW in any order, or W, not %r",
    "byteorder": "order must keep the letters of %s, not become %r: make a new Pixels for that",
    "wiring": "wiring must list at least one pixel",
    "indices": "wiring[%d]: %r is not one LED for each letter of %s",
    "index": "wiring[%d]: %r is not an int",
    "range": "wiring[%d]: %s %d is not in 0-%d",
    "taken": "wiring[%d]: %s %d is named twice",
    "slice": "a slice takes one colour for each pixel, as in [color] * %d, not %r; "
    "fill() sets all the pixels to one colour",
    "len": "the slice has %d pixels, not %d: it takes one colour for each, as in [color] * %d",
    "buf": "Pixels has none of NeoPixel's buf, ORDER, pin and timing: "
    "use leds.buffer for the levels, and order for the colours' order",
}
