"""panelsim arduino: building sketches, and the board that they run on."""
import shutil

import pytest

TFT = "st7789-240x240"
WIRES = ("--map", "cs=10,dc=9,rst=8")
WHITE, BLACK = (255, 255, 255), (0, 0, 0)

# A driver that whitens the first row. It needs send(), which puts one byte on the bus.
DRIVER = """
#include <SPI.h>
void command(byte code, int count = 0, byte value = 0) {
    digitalWrite(9, LOW); send(code); digitalWrite(9, HIGH);
    while (count--) send(value);
}
void begin() {
    for (int pin = 8; pin <= 10; pin++) { pinMode(pin, OUTPUT); digitalWrite(pin, HIGH); }
    digitalWrite(8, LOW); delay(1); digitalWrite(8, HIGH); delay(120);
    digitalWrite(10, LOW);
    command(0x11); delay(120);
    command(0x21); command(0x29);
    command(0x2C, 240 * 240 * 3, 0);
    command(0x2C, 240 * 3, 0xFF);
}
void loop() {}
"""
BY_SPI = DRIVER + "void send(byte value) { SPI.transfer(value); }\n"


def run(product, text, *args, panel=TFT, **how):
    return product.run("arduino", panel, product.write("test.ino", text), *args, **how)


def shows_the_row(outcome):
    return outcome.picture.crop((0, 0, 240, 1)).getcolors() == [(240, WHITE)] and \
        outcome.picture.crop((0, 1, 240, 240)).getcolors() == [(240 * 239, BLACK)]


def test_example_draws_once_for_each_tear_pulse(product):
    def square_at(until):
        outcome = product.run("arduino", TFT, product.root / "examples/arduino/bounce", *WIRES, "--map", "bl=6,te=2",
                              "--until", until)
        assert not outcome.findings and outcome.stdout.startswith("ready after")
        assert outcome.picture.getpixel((15, 80)) == WHITE and outcome.picture.getpixel((225, 80)) == BLACK
        return outcome.picture.crop((0, 160, 240, 240)).getbbox()[0]

    # Two pixels in each of about 60 frames.
    assert square_at("1500ms") - square_at("500ms") == pytest.approx(120, abs=4)


@pytest.mark.parametrize("send, options", [
    ("SPI.transfer(&value, 1);", []),
    ("pinMode(4, OUTPUT); pinMode(5, OUTPUT); shiftOut(4, 5, MSBFIRST, value);", ["--map", "mosi=4,sck=5"]),
    ("""for (int i = 0; i < 8; i++) { pinMode(30 + i, OUTPUT); digitalWrite(30 + i, bitRead(value, i)); }
        pinMode(A1, OUTPUT); digitalWrite(A1, LOW); digitalWrite(A1, HIGH);""",
     ["--bus", "8080-8", "--map", "d=30-37,wr=A1"]),
], ids=["spi", "bit-banged", "parallel"])
def test_buses(product, send, options):
    mode = 0 if options else 3
    sketch = DRIVER + f"void send(byte value) {{ {send} }}\nvoid setup() {{ SPI.setDataMode({mode}); begin(); }}"
    outcome = run(product, sketch, *WIRES, *options)
    assert shows_the_row(outcome) and not outcome.complaints
    assert "left the panel alone for 10 s" in outcome.stderr


def test_spi_reads_and_backlight(product):
    sketch = BY_SPI + """void setup() {
        begin();
        analogWrite(6, 51);
        command(0xDA);
        Serial.println(SPI.transfer(0), HEX);
        digitalWrite(10, HIGH);
        pinMode(3, OUTPUT);
    }"""
    outcome = run(product, sketch, *WIRES, "--map", "bl=6", "--view", "optical", "--until", "1s")
    assert outcome.stdout == "85\n"  # RDID1
    assert outcome.picture.getpixel((120, 0))[1] == pytest.approx(255 * 0.2 ** (1 / 2.2), abs=8)
    assert "pin 3," in outcome.findings["sketch-not-wired"]["message"]


def test_wire_and_the_touch_interrupt(product):
    sketch = """#include <Wire.h>
    volatile bool touched;
    void setup() {
        delay(500);
        int address = 1;
        for (; address < 127; address++) { Wire.beginTransmission(address); if (!Wire.endTransmission()) break; }
        Wire.beginTransmission(address); Wire.write(0x6E); Wire.write(0x0A); Wire.endTransmission(); // low while touched
        attachInterrupt(2, [] { touched = true; }, FALLING);
        while (!touched);
        Serial.println(millis() / 100);
        Wire.beginTransmission(address); Wire.write(0x40); Wire.endTransmission(false);
        Wire.requestFrom(address, 2);
        while (Wire.available()) Serial.println(Wire.read());
        exit(7);
    }
    void loop() {}"""
    outcome = run(product, sketch, "--map", "tp_int=2", "--touch", "1s=100,200", panel="a035vl01", status=7)
    assert outcome.stdout.split() == ["10", "100", "200"]


def test_busy_is_polled_in_simulated_time(product):
    sketch = """#include <SPI.h>
    void setup() {
        pinMode(9, OUTPUT);
        delay(20);
        SPI.transfer(0x22); digitalWrite(9, HIGH); SPI.transfer(0xC7); digitalWrite(9, LOW); SPI.transfer(0x20);
        Serial.print(digitalRead(7));
        while (digitalRead(7));
        unsigned long began = micros();
        while (millis() < 9000);
        Serial.print(began < 9000000 && micros() < 9001000);
    }
    void loop() { SPI.transfer(0xFF); delay(1000); }"""
    outcome = run(product, sketch, "--map", "dc=9,busy=7", panel="il3829-200x200")
    assert outcome.stdout == "11" and "has run for 60 s" in outcome.stderr


def test_text_and_program_memory(product):
    sketch = """
    const char word_text[] PROGMEM = "flash";
    const char *const table[] PROGMEM = {word_text};
    void setup() {
        String text = String(F(" a,b ")) + 12 + ',' + 2.5f + ' ';
        text.trim(); text.replace(",", "--"); text.toUpperCase(); text.remove(0, 1);
        Serial.println(text + text.lastIndexOf('-') + text.substring(2, 3) + text.endsWith("50"));
        Serial.println(-1, HEX); Serial.println(B00101, BIN); Serial.println(3.14159, 3); Serial.println((byte)65);
        Serial.println((const char *)pgm_read_word(&table[0]));
        Serial.println(char(pgm_read_byte((uint32_t)(uintptr_t)word_text)));
        Serial.printf("%ld %ld\\n", map(5, 0, 10, 100, 200), max(Serial.parseInt(), 3));
        Serial.println(Serial.readStringUntil('!'));
        for (;;);
    }
    void loop() {}"""
    outcome = run(product, sketch, *WIRES, "--until", "2s", stdin=b"x=42rest!more")
    assert outcome.stdout.split("\n") == ["--B 12--2.507B1", "FFFFFFFF", "101", "3.142", "65", "flash", "f", "150 42",
                                          "rest", ""]


@pytest.mark.parametrize("fault", ["*(volatile int *)8 = 1;", "volatile char room[4096]; crash(); room[0] = 1;"],
                         ids=["pointer", "recursion"])
def test_a_crash_leaves_the_picture(product, fault):
    sketch = "void crash() { %s }\n" % fault + BY_SPI + 'void setup() { begin(); Serial.print("x"); crash(); }'
    outcome = run(product, sketch, *WIRES, status=1)
    assert shows_the_row(outcome) and outcome.stdout == "x"
    assert "test.ino:1" in outcome.findings["sketch-crashed"]["message"]


def test_tabs_libraries_and_the_cache(product):
    folder = "it's a \"$ketch\" #1"
    product.write(f"{folder}/{folder}.ino", "\ufeff#include <Old.h>\r\n#include <New.h>\r\n#include \"own.h\"\r\n" + """
        const char *decoy = R"(void fake() {)"; // }
        void setup() { Serial.print(old_value() + new_value() + own_value() + EXTRA); }
        struct Point { int x; };
        struct { int (*action)(Point); } menu[] = {{x_of}};
        #if 0
        Unknown twice(Unknown value) {
        #endif
        void loop() { Serial.print(twice(menu[0].action({4}))); exit(0); }""")
    product.write(f"{folder}/tab.ino", "static int\nx_of(Point point) { return point.x; }\n"
                  "template <typename T> T twice(T value) { return 2 * value; }".encode("utf-16"))
    product.write(f"{folder}/own.h", 'extern "C" int own_value();')
    product.write(f"{folder}/src/own.c", "int own_value(void) { int class = 100; return class; }")
    product.write("my libs/Old/Old.h", "int old_value();")
    product.write("my libs/Old/utility/old.cpp", "int old_value() { return 1; }")
    product.write("my libs/Unused/Unused.h", "")
    product.write("my libs/Unused/Unused.cpp", "#error")
    product.write("Arduino/libraries/New/src/New.h", "int new_value();")
    product.write("Arduino/libraries/New/src/deep/new.cpp", '#include "value.h"\nint new_value() { return VALUE; }')
    product.write("Arduino/libraries/New/src/deep/value.h", "#define VALUE 20")
    product.env["HOME"] = str(product.folder)
    product.env.pop("ARDUINO_DIRECTORIES_USER", None)

    def start():
        return product.run("arduino", TFT, folder, *WIRES, "--library", "my libs", "--define", "EXTRA=3000")

    assert start().stdout == "31218"
    assert "building" not in start().stderr
    product.write("Arduino/libraries/New/src/deep/value.h", "#define VALUE 50")
    assert start().stdout == "31518"

    product.write(f"{folder}/zzz.ino", "\n\nvoid broken() { nonsense(); }")
    errors = product.call("arduino", folder, "--panel", TFT, *WIRES, "--library", "my libs", status=2).stderr
    assert f"{folder}/zzz.ino:3:" in errors
    shutil.rmtree(product.folder / "my libs")
    errors = product.call("arduino", folder, "--panel", TFT, *WIRES, status=2).stderr
    assert ".ino:1:" in errors and "Old.h" in errors and "--library" in errors


@pytest.mark.parametrize("words, cause", [
    (["a.ino"], "--map cs=10,dc=9,rst=8"),
    (["a.ino", "--map", "dc=PB1"], "no pin 'PB1'"),
    (["a.ino", "--map", "dc=9", "--bus", "8080-8"], "parallel port"),
    (["a.ino", "--map", "dc=9,d=2", "--bus", "8080-8"], "d=2-9"),
    (["a.ino", "--library", "nowhere"], "nowhere"),
    (["a.ino", "--define", "=1"], "NAME=VALUE"),
    (["b.ino"], "cannot open b.ino"),
    (["empty"], "holds no .ino"),
    (["empty/a.hex"], "panelsim avr"),
])
def test_bad_input(product, words, cause):
    product.write("a.ino", "")
    product.write("empty/a.hex", "")
    assert cause in product.call("arduino", "--panel", TFT, *words, status=2).stderr
