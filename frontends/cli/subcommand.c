#include "frontends/cli/subcommand.h"

#include "frontends/arduino/arduino_findings.h"
#include "frontends/avr/avr_findings.h"
#include "frontends/linux/run_findings.h"
#include "traces/capture.h"

const FindingType *const program_findings[] = {capture_findings, run_findings, avr_findings, arduino_findings, NULL};

bool subcommand_parse(const Subcommand *command, int argc, char **argv, void *values, RigOptions *rig,
                      WordList *operands, size_t least, size_t most, Error *error)
{
    if (rig) {
        rig_options_init(rig);
        rig->more_findings = program_findings;
    }
    const OptionGroup groups[] = {{values ? command->options : NULL, values}, {rig ? rig_option_table : NULL, rig}};
    if (!options_parse(argc, argv, groups, COUNT_OF(groups), operands, error)) {
        return false;
    }
    if (operands->count > most) {
        error_set(error, "unexpected '%s'", operands->words[most]);
    } else if (operands->count < least) {
        error_set(error, "%s needs %s", command->name, command->operands);
    } else {
        return true;
    }
    error_append(error, "; 'panelsim %s --help' shows examples", command->name);
    return false;
}
