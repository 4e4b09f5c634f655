// Colour bars and a bouncing square on a 240x240 ST7789 module, with no library but SPI.
//
//   panelsim arduino examples/arduino/bounce --panel st7789-240x240 --map cs=10,dc=9,rst=8,bl=6,te=2
#include <SPI.h>

const uint8_t CS_PIN = 10, DC_PIN = 9, RESET_PIN = 8, BACKLIGHT_PIN = 6, TE_PIN = 2;
const int SIDE = 240, BARS_HEIGHT = 160, SQUARE = 24;
const uint16_t BLACK = 0x0000, ORANGE = 0xFD20;

volatile bool isBlanking = false;

void onTearSignal()
{
    isBlanking = true;
}

void command(uint8_t code, const uint8_t *parameters = nullptr, int count = 0)
{
    digitalWrite(DC_PIN, LOW);
    SPI.transfer(code);
    digitalWrite(DC_PIN, HIGH);
    for (int i = 0; i < count; i++) {
        SPI.transfer(parameters[i]);
    }
}

void setRange(uint8_t code, int first, int count)
{
    const int last = first + count - 1;
    const uint8_t range[] = {highByte(first), lowByte(first), highByte(last), lowByte(last)};
    command(code, range, sizeof range);
}

void fill(int x, int y, int width, int height, uint16_t colour)
{
    setRange(0x2A, x, width);
    setRange(0x2B, y, height);
    command(0x2C);
    for (long i = (long)width * height; i > 0; i--) {
        SPI.transfer16(colour);
    }
}

void setup()
{
    Serial.begin(115200);
    const uint8_t outputs[] = {CS_PIN, DC_PIN, RESET_PIN};
    for (uint8_t pin : outputs) {
        pinMode(pin, OUTPUT);
        digitalWrite(pin, HIGH);
    }
    digitalWrite(RESET_PIN, LOW);
    delayMicroseconds(20);
    digitalWrite(RESET_PIN, HIGH);
    delay(120);

    SPI.begin();
    SPI.beginTransaction(SPISettings(32000000, MSBFIRST, SPI_MODE0));
    digitalWrite(CS_PIN, LOW);
    const uint8_t rgb565 = 0x55, verticalBlanking = 0x00;
    command(0x11); // sleep out
    delay(5);
    command(0x3A, &rgb565, 1);
    command(0x35, &verticalBlanking, 1); // tear signal on
    command(0x21);                       // IPS glass needs inversion on

    const uint16_t bars[] = {0xFFFF, 0xFFE0, 0x07FF, 0x07E0, 0xF81F, 0xF800, 0x001F, BLACK};
    for (int i = 0; i < 8; i++) {
        fill(i * SIDE / 8, 0, SIDE / 8, BARS_HEIGHT, bars[i]);
    }
    fill(0, BARS_HEIGHT, SIDE, SIDE - BARS_HEIGHT, BLACK);
    command(0x29); // display on
    analogWrite(BACKLIGHT_PIN, 220);
    attachInterrupt(digitalPinToInterrupt(TE_PIN), onTearSignal, RISING);
    Serial.println("ready after " + String(millis()) + " ms");
}

void loop()
{
    static int x = 0, step = 2;
    const int y = (BARS_HEIGHT + SIDE - SQUARE) / 2;
    for (isBlanking = false; !isBlanking;) {
    }
    fill(x, y, SQUARE, SQUARE, BLACK);
    step = x + step < 0 || x + step > SIDE - SQUARE ? -step : step;
    x += step;
    fill(x, y, SQUARE, SQUARE, ORANGE);
}
