/* What the firmware in test_avr.py shares. */
#ifndef TESTBENCH_E2E_AVR_SUPPORT_H
#define TESTBENCH_E2E_AVR_SUPPORT_H

#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

static inline void print(unsigned number)
{
    char text[8];
    UCSR0B = 1 << TXEN0;
    utoa(number, text, 10);
    for (const char *next = text;; next++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *next ? *next : ' ';
        if (!*next) {
            return;
        }
    }
}

/* On an ATmega328P: D/C is PB1 and chip select is PB2. */
static inline void spi_begin(uint8_t control)
{
    PORTB = 1 << PB2;
    DDRB = 1 << PB1 | 1 << PB2 | 1 << PB3 | 1 << PB5;
    SPCR = 1 << SPE | 1 << MSTR | control;
    _delay_ms(130);
    PORTB &= ~(1 << PB2);
}

static inline uint8_t spi(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

static inline void command(uint8_t code)
{
    PORTB &= ~(1 << PB1);
    spi(code);
    PORTB |= 1 << PB1;
}

/* Returns the status. */
static inline uint8_t twi(uint8_t control, uint8_t byte)
{
    TWDR = byte;
    TWCR = 1 << TWINT | 1 << TWEN | control;
    while (control & 1 << TWSTO ? TWCR & 1 << TWSTO : !(TWCR & 1 << TWINT)) {
    }
    return TWSR & 0xF8;
}

#endif
