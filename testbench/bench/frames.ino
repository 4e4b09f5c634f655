// Full frames of an ST7789 through SPI.transfer(), a byte at a time, for as long as the run lasts.
#include <SPI.h>

const uint8_t DC_PIN = 9;

void setup()
{
    pinMode(DC_PIN, OUTPUT);
    SPI.beginTransaction(SPISettings(62500000, MSBFIRST, SPI_MODE0));
}

void loop()
{
    static uint8_t shade;
    digitalWrite(DC_PIN, LOW);
    SPI.transfer(0x2C);
    digitalWrite(DC_PIN, HIGH);
    shade++;
    for (long i = 0; i < 240L * 320 * 2; i++) {
        SPI.transfer(shade + i);
    }
}
