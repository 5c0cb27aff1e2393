// The grammar of the command line.
#include "base/text.hpp"
#include "cli/commands.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace diorama {
namespace {

/// Two whole numbers with `separator` between them.
std::optional<std::pair<double, double>> parsePair(const std::string& text, char separator) {
    const std::string lower = lowerCase(text);
    const std::vector<std::string_view> parts = split(lower, separator);
    const std::optional<double> first = parseNumber(parts.front());
    const std::optional<double> second = parseNumber(parts.back());
    if (parts.size() != 2 || !first || !second || *first != std::trunc(*first) ||
        *second != std::trunc(*second))
        return std::nullopt;
    return std::pair(*first, *second);
}

Size parseSize(const std::string& text) {
    const auto sides = parsePair(text, 'x');
    if (!sides || std::min(sides->first, sides->second) < 1)
        throw UsageError(fmt::format("--size needs WxH, such as 1280x720, not \"{}\"", text));
    if (std::max(sides->first, sides->second) > limits::outputSide ||
        sides->first * sides->second > limits::outputPixels)
        throw UsageError(fmt::format("--size {} is over the limit of {} a side and {} pixels", text,
                                     limits::outputSide, limits::outputPixels));
    return {static_cast<int>(sides->first), static_cast<int>(sides->second)};
}

std::pair<std::size_t, std::size_t> parseFrames(const std::string& text) {
    const auto range = parsePair(text, ':');
    if (!range || range->first < 0 || range->second <= range->first || range->second > limits::magnitude)
        throw UsageError(fmt::format("--frames needs A:B with A below B, such as 0:120, not \"{}\"", text));
    if (range->second - range->first > limits::outputFrames)
        throw UsageError(
            fmt::format("--frames {} is over the limit of {} frames", text, limits::outputFrames));
    return *range;
}

/// The expression may hold colons of its own, and so may the file's name.
DebugOptions parseShow(const std::string& text) {
    if (lowerCase(text) == "nan")
        return {.marksNan = true};
    for (std::size_t colon = text.find(':'); colon != std::string::npos; colon = text.find(':', colon + 1)) {
        const std::size_t next = text.find_first_not_of("0123456789", colon + 1);
        if (next != std::string::npos && text[next] == ':' && next > colon + 1 && next < colon + 9 &&
            !trimmed(text.substr(next + 1)).empty())
            return {.shown = ShownExpression{text.substr(0, colon), std::stoi(text.substr(colon + 1)),
                                             text.substr(next + 1)}};
    }
    throw UsageError(
        fmt::format("--show needs FILE:LINE:EXPRESSION, such as a.frag:12:normal, or nan; not \"{}\"", text));
}

/// Takes X and Y off the end of the probe's words.
void takePixel(Arguments& a) {
    std::vector<fs::path>& words = a.import.companions;
    for (const int axis : {1, 0}) {
        const double number = words.empty() ? -1 : parseNumber(words.back().string()).value_or(-1);
        if (number < 0 || number > 1e9 || number != std::trunc(number))
            throw UsageError("probe needs FILE X Y, where X and Y are whole numbers, counted from 0 at the "
                             "picture's top left");
        a.pixel[axis] = static_cast<int>(number);
        words.pop_back();
    }
}

/// Adds options to one command. Every value is parsed here, so that no locale has a say in it.
class Options {
public:
    Options(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

    CLI::Option* text(const std::string& name, const std::string& value, const std::string& help,
                      const std::function<void(const std::string&)>& take) {
        return command_.add_option_function<std::string>(name, take, help)->type_name(value)->take_last();
    }

    CLI::Option* path(const std::string& name, const std::string& value, const std::string& help,
                      fs::path& target) {
        return text(name, value, help, [&target](const std::string& given) { target = given; });
    }

    template <class Target>
    CLI::Option* number(const std::string& name, const std::string& value, const std::string& help,
                        Target& target, double least, double most) {
        return text(name, value, help, [=, &target](const std::string& given) {
            const std::optional<double> parsed = parseNumber(given);
            if (!parsed || *parsed < least || *parsed > most)
                throw UsageError(
                    fmt::format("{} needs a number from {:g} to {:g}, not \"{}\"", name, least, most, given));
            target = *parsed;
        });
    }

    CLI::Option* flag(const std::string& name, const std::string& help, bool& target) {
        return command_.add_flag(name, target, help);
    }

    /// One to open, or several that go together.
    CLI::Option* files() {
        return command_
            .add_option_function<std::vector<std::string>>(
                "FILE",
                [&a = arguments_](const std::vector<std::string>& given) {
                    a.file = given.front();
                    a.import.companions.assign(given.begin() + 1, given.end());
                    if (given.size() > 1 && !a.file.has_extension())
                        throw CLI::ExtrasError({given.begin() + 1, given.end()});
                },
                "A scene, another tool's project, or any of a model, shaders, images and a sound")
            ->type_name("");
    }

    void time() {
        number("--time", "T", "The time in seconds (default 0)", arguments_.time, -limits::magnitude,
               limits::magnitude);
    }

    void pass() {
        text("--pass", "NAME", "Show this pass's image as the picture; NAME.OUTPUT and NAME.depth work too",
             [&a = arguments_](const std::string& given) {
                 a.pass = given.substr(given.starts_with('$') ? 1 : 0);
             });
    }

    void shared() {
        Arguments& a = arguments_;
        const auto repeatable = [&](const std::string& name, const std::string& value,
                                    const std::string& help, auto& list) {
            return command_
                .add_option_function<std::vector<std::string>>(
                    name,
                    [&list](const std::vector<std::string>& given) {
                        list.insert(list.end(), given.begin(), given.end());
                    },
                    help)
                ->type_name(value)
                ->allow_extra_args(false);
        };
        for (CLI::Option* option :
             {text("--size", "WxH", "The picture's size in pixels",
                   [&a](const std::string& given) { a.size = parseSize(given); }),
              number("--samples", "N", "Samples per pixel", a.samples, 1, 64),
              repeatable("--set", "PATH=VALUE", "Change a value of the scene, as in camera.position.z=5",
                         a.settings),
              repeatable("-I", "DIR", "Another folder to search for #include", a.includeFolders),
              path("--media", "DIR", "Where Shadertoy's textures and music are kept", a.import.mediaFolder),
              text("--device", "N|NAME", "Which Vulkan device to use",
                   [&a](const std::string& given) { a.device.name = given; }),
              flag("--validate", "Run Vulkan's validation; any message makes the exit status 3",
                   a.device.validate)})
            option->group("Shared options");
    }

private:
    CLI::App& command_;
    Arguments& arguments_;
};

constexpr const char* fileHelp = "A scene (.json, .jsonc), a model or a fragment shader";

void describeView(Options options, Arguments& a) {
    options.files();
    options.time();
    options.pass();
    options.flag("--paused", "Start paused", a.paused);
    CLI::Option* duration =
        options.number("--duration", "S", "Close after this many seconds", a.duration, 0, 1e9);
    options.flag("--no-ui", "Hide the panel; errors still show", a.noUi);
    options.flag("--fullscreen", "Fill the screen", a.fullscreen);
    options.flag("--poll", "Look for changes by polling, for network mounts", a.poll);
    options.number("--ui-scale", "X", "Make the panel this many times its usual size", a.uiScale, 0.5, 4);
    options.flag("--control", "Take commands from standard input, and answer each in JSON", a.control);
    options.flag("--headless", "The same, with no window: start paused, and end with the input", a.headless)
        ->excludes(duration);
    options.shared();
}

void describeRender(Options options, Arguments& a) {
    options.files();
    options.path("-o,--output", "OUT",
                 "A .png, .jpg, .exr, .mp4, .webm or .gif, or a sequence such as frame-%04d.png", a.output);
    options.time();
    options.pass();
    options.number("--fps", "N", "Frames a second (default 60)", a.framesPerSecond, 1e-3, 1000);
    options.number("--duration", "S", "Seconds to export (default: the animation's length)", a.duration, 1e-6,
                   1e9);
    options.text("--frames", "A:B", "Only frames A up to, not including, B",
                 [&a](const std::string& given) { a.frames = parseFrames(given); });
    options.text("--show", "FILE:LINE:EXPRESSION",
                 "Draw that value in place of the colour; or nan, to mark pixels that are not finite",
                 [&a](const std::string& given) { a.debug = parseShow(given); });
    options.flag("--turntable", "Orbit the scene once", a.turntable);
    options.flag("--resume", "Skip the frames of a sequence that are already there", a.resume);
    CLI::Option* compare = options.path(
        "--compare", "REF", "Compare the frame with this picture, and exit 1 if it is off", a.reference);
    options
        .number("--tolerance", "N", "Levels, of 255, that any channel may be off by (default 2)", a.tolerance,
                0, 255)
        ->needs(compare);
    options
        .number("--outliers", "PERCENT", "The share of pixels that may be off by more (default 0)",
                a.outlierPercent, 0, 100)
        ->needs(compare);
    options
        .path("--diff", "OUT", "Where the difference picture goes (default: NAME.diff.png beside OUT or REF)",
              a.difference)
        ->needs(compare);
    options.shared();
}

} // namespace

LoadRequest Arguments::loadRequest(const fs::path& scene) const {
    LoadRequest request{scene,
                        settings,
                        includeFolders,
                        {.shown = pass, .keepsFloats = extensionOf(output) == ".exr", .debug = debug},
                        import};
    if (size)
        request.settings.push_back(fmt::format("window.size=[{}, {}]", size->width, size->height));
    if (samples)
        request.settings.push_back(fmt::format("window.samples={}", *samples));
    return request;
}

int runCommandLine(int argc, const char* const* argv) {
    Arguments a;
    CLI::App app("Shows a scene, a model or a shader in a window, and follows its files as they are saved.",
                 "diorama");
    app.require_subcommand(0, 1);
    app.set_version_flag("--version", "diorama " DIORAMA_VERSION, "Print the version and exit");
    app.footer("Exit status: 0 done; 1 errors in the input, or a failed comparison; 2 wrong usage; 3 this "
               "machine cannot do it.");
    describeView({app, a}, a);

    int (*chosen)(const Arguments&) = viewCommand;
    const auto add = [&](const char* name, const char* help, int (*command)(const Arguments&)) -> CLI::App& {
        return *app.add_subcommand(name, help)->callback([&chosen, command] { chosen = command; });
    };
    describeRender(
        {add("render", "Draw a picture, a sequence or a video, with no display", renderCommand), a}, a);

    CLI::App& check =
        add("check", "Report every problem in scenes, their shaders and their assets", checkCommand);
    check
        .add_option_function<std::vector<std::string>>(
            "FILE", [&](const auto& given) { a.files.assign(given.begin(), given.end()); }, fileHelp)
        ->type_name("")
        ->required();
    check.add_flag("--json", a.json, "Print the problems as JSON");
    check.add_flag("--strict", a.strict, "Fail on warnings too");
    Options(check, a).shared();

    Options inspect(add("inspect", "Print the matrices, bounds and shader bindings", inspectCommand), a);
    inspect.files()->required();
    inspect.time();
    inspect.flag("--json", "Print them as JSON", a.json);
    inspect.text("--buffer", "NAME", "Print this buffer's elements instead, which needs a device",
                 [&a](const std::string& given) { a.buffer = given; });
    inspect.number("--fps", "N", "With --buffer: frames a second (default 60)", a.framesPerSecond, 1e-3,
                   1000);
    inspect.shared();

    Options probe(
        add("probe",
            "Say why a pixel has its colour, with each value that its shader worked out: probe FILE X Y",
            probeCommand),
        a);
    probe.files()->required();
    probe.time();
    probe.text("--pass", "NAME", "Look into this pass; for a compute pass, X Y is the invocation",
               [&a](const std::string& given) { a.pass = given; });
    probe.number("--fps", "N", "Frames a second (default 60)", a.framesPerSecond, 1e-3, 1000);
    probe.flag("--json", "Print it as JSON", a.json);
    probe.shared();

    Options import(
        add("import", "Write another tool's file out as a scene, with a file for each shader", importCommand),
        a);
    import.path("FILE", "", "A Shadertoy export, an ISF file or any other that can be opened", a.file)
        ->required();
    import.path("DIR", "", "The folder to write into", a.import.folder)->required();
    import.path("--media", "DIR", "Where Shadertoy's textures and music are kept", a.import.mediaFolder);

    Options(add("new", "Write a starter scene with its own shaders, texture and schema", newCommand), a)
        .path("DIR", "", "The folder to write into", a.file)
        ->required();
    add("schema", "Print the JSON Schema of scene files", schemaCommand);
    Options(add("devices", "List the Vulkan devices", devicesCommand), a).shared();

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        const std::string first = a.file.empty() && argc > 1 ? argv[1] : a.file.string();
        const std::vector<std::string> commands{"render", "check", "inspect", "probe",
                                                "import", "new",   "schema",  "devices"};
        const auto nearest = app.get_subcommands().empty() && !contains(first, ".")
                                 ? nearestName(first, commands)
                                 : std::nullopt;
        throw UsageError(
            fmt::format("{}; {}", error.what(),
                        nearest ? fmt::format("did you mean `diorama {}`?", *nearest) : "see --help"));
    }
    if (chosen == probeCommand)
        takePixel(a);
    return chosen(a);
}

} // namespace diorama
