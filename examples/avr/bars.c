/* Moving colour bars on a 135x240 ST7789, from an Arduino Uno's ATmega328P. With -DBIT_BANG it toggles the same pins
 * itself instead of using the SPI.
 *
 *   avr-gcc -std=c11 -Os -mmcu=atmega328p -DF_CPU=16000000UL examples/avr/bars.c -o bars.elf
 *   panelsim avr bars.elf --panel st7789-135x240 --map cs=10,dc=9,rst=8 */
#include <avr/io.h>
#include <util/delay.h>

enum { WIDTH = 135, HEIGHT = 240, LEFT = 52, TOP = 40, BAR_HEIGHT = 30 };
enum { RESET = 1 << PB0, DC = 1 << PB1, CS = 1 << PB2, MOSI = 1 << PB3, SCK = 1 << PB5 };

static void send(uint8_t byte)
{
#ifdef BIT_BANG
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        PORTB = byte & bit ? PORTB | MOSI : PORTB & ~MOSI;
        PORTB |= SCK;
        PORTB &= ~SCK;
    }
#else
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
#endif
}

static void send_word(uint16_t word)
{
    send(word >> 8);
    send(word & 0xFF);
}

static void command(uint8_t code)
{
    PORTB &= ~DC;
    send(code);
    PORTB |= DC;
}

static void print(const char *text)
{
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

static void draw(uint8_t first_colour)
{
    static const uint16_t colours[] = {0xFFFF, 0xFFE0, 0x07FF, 0x07E0, 0xF81F, 0xF800, 0x001F, 0x0000};
    command(0x2C); /* RAMWR */
    for (int y = 0; y < HEIGHT; y++) {
        uint16_t colour = colours[(first_colour + y / BAR_HEIGHT) % 8];
        for (int x = 0; x < WIDTH; x++) {
            send_word(colour);
        }
    }
}

int main(void)
{
    UBRR0 = F_CPU / 16 / 38400 - 1;
    UCSR0B = 1 << TXEN0;
    PORTB = CS;
    DDRB = RESET | DC | CS | MOSI | SCK;
#ifndef BIT_BANG
    SPCR = 1 << SPE | 1 << MSTR;
    SPSR = 1 << SPI2X; /* 8 MHz */
#endif
    _delay_ms(1);
    PORTB |= RESET;
    _delay_ms(121);
    PORTB &= ~CS;
    command(0x11); /* SLPOUT */
    _delay_ms(121);
    command(0x3A); /* COLMOD: RGB565 */
    send(0x55);
    command(0x21); /* INVON, for IPS glass */
    command(0x2A); /* CASET and RASET: where the glass lies in the controller's memory */
    send_word(LEFT);
    send_word(LEFT + WIDTH - 1);
    command(0x2B);
    send_word(TOP);
    send_word(TOP + HEIGHT - 1);
    draw(0);
    command(0x29); /* DISPON */
    print("display on\n");
    _delay_ms(1000);
    for (uint8_t frame = 1;; frame++) {
        draw(frame);
    }
}
