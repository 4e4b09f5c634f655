"""`panelsim avr`, with firmware that avr-gcc builds."""
import pytest

BARS = [(255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0), (0, 0, 255), (0, 0, 0)]
SPI_WIRES = "dc=PB1,cs=PB2"


def build(product, source, *flags, mcu="atmega328p"):
    product.tool("avr-gcc", "-std=gnu11", "-Os", f"-mmcu={mcu}", "-DF_CPU=16000000UL", *flags, source, "-o", "app.elf")
    return "app.elf"


def firmware(product, body, *options, panel="st7789-240x320", before="", mcu="atmega328p", **how):
    source = product.write("app.c", f'#include "support.h"\n{before}\nint main(void) {{ {body} }}')
    build(product, source, f"-I{product.root}/testbench/e2e/avr", mcu=mcu)
    outcome = product.run("avr", panel, "app.elf", *options, **how)
    outcome.numbers = [int(word) for word in outcome.stdout.split()]
    return outcome


def example(product, *flags):
    return build(product, product.root / "examples/avr/bars.c", *flags)


def assert_shows_bars(outcome):
    for y in range(240):
        assert outcome.picture.getpixel((y % 135, y)) == pytest.approx(BARS[y // 30], abs=7)
    assert outcome.complaints == [] and outcome.stdout == "display on\n"


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_hex_files_work_however_they_were_saved(product, encoding):
    product.tool("avr-objcopy", "-O", "ihex", example(product), "app.hex")
    product.write("app.hex", (product.folder / "app.hex").read_text().lower().replace("\n", "\r\n").encode(encoding))
    assert_shows_bars(product.run("avr", "st7789-135x240", "app.hex", "--map", "cs=10,dc=D9,rst=pb0", "--until", "500ms"))


def test_a_byte_takes_eight_periods_of_the_chosen_clock(product):
    outcome = firmware(product, """
        spi_begin(0);
        TCCR1B = 1;
        for (uint8_t rate = 0; rate < 8; rate++) {
            SPCR = 1 << SPE | 1 << MSTR | (rate & 3);
            SPSR = rate >> 2;
            uint16_t began = TCNT1;
            spi(0);
            print(TCNT1 - began);
        }""", "--map", SPI_WIRES)
    for cycles, divider in zip(outcome.numbers, [4, 16, 64, 128, 2, 8, 32, 64], strict=True):
        assert 0 < cycles - 8 * divider < 16


@pytest.mark.parametrize("control, code", [("0", 0xDA), ("1 << CPOL | 1 << CPHA", 0xDA), ("1 << DORD", 0x5B)])
def test_spi_reads_the_panels_id_in_each_format(product, control, code):
    outcome = firmware(product, f"spi_begin({control}); command({code}); print(spi(0));", "--bus", "spi4-ii", "--map",
                       SPI_WIRES)
    assert outcome.numbers == [0xA1 if "DORD" in control else 0x85] and outcome.complaints == []


def test_mistakes_with_the_spi_have_their_real_effects(product):
    early = firmware(product, "spi_begin(1); SPDR = 0x11; PORTB |= 1 << PB1; SPDR = 0; print(SPSR); _delay_us(50);"
                     "command(0x29);", "--map", SPI_WIRES, "--log", "log.txt")
    log = (product.folder / "log.txt").read_text()
    assert "DISPON" in log and "SLPOUT" not in log
    assert early.numbers == [0x40] and "spi-write-collision" in early.findings
    wrong_mode = firmware(product, "spi_begin(1 << CPOL); for (int i = 0; i < 99; i++) command(0x55);", "--map", SPI_WIRES)
    assert "wrong-clock-edge" in wrong_mode.findings


def test_a_mega_writes_and_reads_a_parallel_bus(product):
    outcome = firmware(product, """
        PORTC = WR | RD | DC;
        DDRC = PORTC;
        DDRA = 0xFF;
        _delay_ms(130); put(0, 0x11); _delay_ms(130); put(0, 0x21); put(0, 0x2C);
        for (long i = 0; i < 240L * 320; i++) put(DC, 0), put(DC, 0xFC), put(DC, 0);
        put(0, 0x29); put(0, 0xDA);
        DDRA = PORTA = 0;
        PORTC |= DC;
        for (int i = 0; i < 2; i++) { PORTC &= ~RD; _delay_us(1); if (i) print(PINA); PORTC |= RD; _delay_us(1); }
    """, "--bus", "8080-8", "--map", "d=PORTA,wr=37,rd=36,dc=35", mcu="atmega2560", before="""
        enum { WR = 1, RD = 2, DC = 4 };
        static void put(uint8_t dc, uint8_t byte) { PORTA = byte; PORTC = RD | dc; PORTC |= WR; }""")
    assert outcome.picture.getcolors() == [(240 * 320, (0, 255, 0))]
    assert outcome.numbers == [0x85] and outcome.complaints == []


def test_te_wakes_the_processor_once_a_frame(product):
    outcome = firmware(product, """
        spi_begin(0); command(0x11); _delay_ms(130); command(0x35); spi(0);
        PORTD = 1 << PD2; EICRA = 3; EIMSK = 1; SMCR = 1; TCCR1B = 3; sei();
        for (int i = 0; i < 4; i++) { __asm__("sleep"); print(TCNT1); }
    """, "--map", SPI_WIRES + ",te=2", before="EMPTY_INTERRUPT(INT0_vect)")
    assert 57 < 250_000 / (outcome.numbers[3] - outcome.numbers[2]) < 63


def test_busy_is_polled_on_an_input_pin(product):
    outcome = firmware(product, """
        spi_begin(1); print(PIND >> 7);
        command(0x22); spi(0xC4); command(0x20); print(PIND >> 7);
        loop_until_bit_is_clear(PIND, 7); print(2);
    """, "--map", SPI_WIRES + ",busy=7", "--until", "20s", panel="il3829-200x200")
    assert outcome.numbers == [0, 1, 2]


def test_twi_gives_the_datasheets_status_codes(product):
    outcome = firmware(product, """
        TWBR = 12; _delay_ms(200);
        print(twi(1 << TWSTA, 0)); print(twi(0, 0x33 << 1)); print(twi(1 << TWSTO, 0));
        twi(1 << TWSTA, 0); print(twi(0, 0x5C << 1)); print(twi(0, 0x6F));
        print(twi(1 << TWSTA, 0)); print(twi(0, 0x5C << 1 | 1));
        print(twi(1 << TWEA, 0)); print(TWDR); print(twi(0, 0)); print(TWDR); twi(1 << TWSTO, 0);
    """, panel="a035vl01")
    assert outcome.numbers == [0x08, 0x20, 0xF8, 0x18, 0x28, 0x10, 0x40, 0x50, 0x05, 0x58, 0xA0]
    assert not {"clock-too-fast", "setup-time", "hold-time"} & set(outcome.findings)


def test_the_wires_survive_a_watchdog_reset(product):
    outcome = firmware(product, """
        if (!(MCUSR & 1 << WDRF)) { spi_begin(0); wdt_enable(WDTO_15MS); for (;;) {} }
        MCUSR = 0; wdt_disable(); spi_begin(0); command(0xDA); print(spi(0)); print(eeprom_read_byte(&kept));
    """, "--bus", "spi4-ii", "--map", SPI_WIRES,
        before="#include <avr/eeprom.h>\n#include <avr/wdt.h>\nuint8_t EEMEM kept = 42;")
    assert outcome.numbers == [0x85, 42]


def test_a_crash_is_reported_and_leaves_the_picture(product):
    outcome = firmware(product, "_delay_ms(5); *(volatile char *)0xFFFF = 1;", "--map", SPI_WIRES, status=1)
    assert 5e6 < outcome.findings["firmware-crashed"]["first_ns"] < 5.1e6 and "ffff" in outcome.stderr


def test_bad_input_is_explained(product):
    elf = (product.folder / example(product)).read_bytes()
    for words, cause in (
            (["app.elf", "--mcu", "atmega328q"], "did you mean 'atmega328"), (["app.elf", "--map", "dc=PK1"], "no such pin"),
            (["app.elf", "--map", "dc=20"], "no such pin"), (["app.elf", "--map", "dc=PORTB"], "whole port"),
            (["absent.hex"], "No such file"), (["/bin/sh"], "not for an AVR"),
            ([product.write("cut.elf", elf[:200])], "cut off"), ([product.write("app.ino", "void loop() {}")], "neither"),
            ([product.write("sum.hex", ":020000000000FE\n:02000200000000\n")], "sum.hex:2: the record's checksum"),
            ([product.write("big.hex", ":0290000000006E\n:00000001FF\n")], "check --mcu")):
        assert cause in product.call("avr", "--panel", "st7789-240x240", *words, status=2).stderr
