import groovy.json.JsonSlurperClassic
import java.nio.file.Path
import nextflow.exception.AbortOperationException
import nextflow.util.Duration
import nextflow.util.MemoryUnit

/**
 * One `tdsdft plan` for each system of the run.
 *
 * Processes look up their settings and resources here, by the system's name,
 * instead of taking them as inputs. So -resume compares only the stage's key,
 * which covers the settings and the content of the files that its result depends on.
 */
class Plans {
    static final List<String> PARAMETERS = ['systems', 'goals', 'settings', 'settings_file', 'outdir']

    // A plan's memory is good to about 20%, and its time is rough.
    static final MEMORY_MARGIN = 1.25
    static final SHELL_MB = 100
    static final TIME_MARGIN = 3
    static final START_MINUTES = 10

    private static final Map<String, Map> plans = [:]

    /** Plans every system and returns their names. Bad settings stop the run here. */
    static List<String> load(Map params, Path launchDir) {
        check(params)
        for (entry in listed(params.systems)) {
            Map system = entry instanceof Map ? entry : [SYS: entry]
            List<String> arguments = arguments(params, system.findAll { it.key != 'name' }, launchDir)
            Map plan = ask(arguments)
            String name = "${system.name ?: new File(plan.folder).name}".replaceAll(/^[.-]|[^A-Za-z0-9_.+-]/, '_')
            require(!plans.containsKey(name), "Two systems would share the folder ${name}: give one of them a name.")
            // Each attempt gets a new work folder, so checkpoints lie beside the results.
            plans[name] = plan + [arguments: arguments, state: launchDir.resolve("${params.outdir}/${name}/.state")]
        }
        plans.keySet().toList()
    }

    static List listed(value) {
        value instanceof List ? value : "${value ?: ''}".tokenize(',')*.trim()
    }

    static String key(String name, String stage) { plans[name].stages[stage].key }

    static int batches(String name, String goal) { plans[name].batches[goal] }

    static int cpus(String name, String stage) { plans[name].stages[stage].threads }

    static int gpus(String name, String stage) { plans[name].stages[stage].gpus }

    static MemoryUnit memory(String name, String stage) {
        MemoryUnit.of("${Math.round(MEMORY_MARGIN * plans[name].stages[stage].memory_mb) + SHELL_MB} MB")
    }

    static Duration time(String name, String stage) {
        Duration.of("${Math.round(TIME_MARGIN * plans[name].stages[stage].seconds / 60) + START_MINUTES} min")
    }

    /** The system's settings, as words for the shell. */
    static String settingFlags(String name) { plans[name].arguments.collect { quoted(it) }.join(' ') + ' --out .' }

    /** The same for a stage that calculates, and so has checkpoints. */
    static String stageFlags(String name) { "${settingFlags(name)} --state-dir ${quoted(plans[name].state)}" }

    private static String quoted(text) { "'" + text.toString().replace("'", "'\\''") + "'" }

    private static void require(holds, message) {
        if (!holds) {
            throw new AbortOperationException(message.toString())
        }
    }

    private static void check(Map params) {
        def unknown = params.keySet() - PARAMETERS
        require(!unknown, "Unknown parameter --${unknown[0]}: the parameters are ${PARAMETERS.join(', ')}. " +
            'Give a setting of tdsdft as in --settings.TMAX 5.')
        require(listed(params.goals) && !(listed(params.goals) - ['spectrum', 'rpa']),
            "--goals is spectrum, rpa or spectrum,rpa, not ${params.goals}.")
        require(params.settings instanceof Map, 'Give each setting as in --settings.TMAX 5, or a TOML file with --settings_file.')
        require(listed(params.systems), 'Give a list of systems, as in --systems SiH4,Si5H12, or a -params-file.')
    }

    // A task runs in a folder of its own, so paths are made absolute.
    private static List<String> arguments(Map params, Map system, Path launchDir) {
        Map settings = [params.settings, system].collectMany { it.entrySet() }.collectEntries { [it.key.toUpperCase(), it.value] }
        require(!settings.containsKey('OUT'), "The pipeline chooses OUT: set --outdir, and a system's name, instead.")
        settings.OUT = null  // an empty value overrides the settings file with the default
        List arguments = params.settings_file ? ['--config', launchDir.resolve("${params.settings_file}")] : []
        settings.each { name, value ->
            String text = value == null ? '' : value
            boolean isPath = text && (name == 'PSEUDO' || name == 'SYS' && launchDir.resolve(text).toFile().isFile())
            arguments += ['--set', "${name}=${isPath ? launchDir.resolve(text) : text}"]
        }
        arguments*.toString()
    }

    private static Map ask(List<String> arguments) {
        Process process
        try {
            process = (['tdsdft', 'plan', '--json', '--no-limit'] + arguments).execute()
        } catch (IOException ignored) {
            require(false, 'tdsdft is not on PATH: install it, or add its bin folder to PATH.')
        }
        def output = new StringBuffer()
        def errors = new StringBuffer()
        process.waitForProcessOutput(output, errors)
        require(process.exitValue() == 0, errors.toString().trim())
        new JsonSlurperClassic().parseText(output.toString())
    }
}
