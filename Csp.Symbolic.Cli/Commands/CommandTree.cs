using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Csp.Symbolic.Cli;

/// <summary>The commands of csp, and its help.</summary>
internal static class CommandTree
{
    private const int UsualColumns = 120;

    private static readonly string[] FirstSteps =
    [
        "csp examples mmh > mmh.csp",
        "csp manifold mmh.csp --order 3",
        "csp verify mmh.csp --iterations 2",
        "csp manifold mmh.csp --format latex --output manifold.tex",
    ];

    public static Command Build(Host host)
    {
        var shared = new SharedOptions();
        return new Command("csp", "Exact slow manifolds, fast fibers and CSP iterates of fast-slow ODEs.")
        {
            // The library's own two options load their descriptions from resources, which slows every start.
            new Flag("--help", "Show help and usage information")
            {
                Aliases = { "-h" },
                Recursive = true,
                Action = new HelpWithExamples(host),
            },
            new Flag("--version", "Show version information") { Action = new ShowVersion() },
            new ManifoldCommand(shared),
            new FibersCommand(shared),
            new IterateCommand(shared),
            new VerifyCommand(shared),
            new CompareCommand(shared),
            new LayerCommand(shared),
            new CanardCommand(shared),
            new ProjectCommand(shared),
            new CheckCommand(shared),
            new ReportCommand(shared),
            new SmallCommand(shared),
            new ScalesCommand(shared),
            new ImportCommand(shared),
            new ExamplesCommand(shared),
        };
    }

    private sealed class HelpWithExamples(Host host) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var width = host.OutputIsTerminal ? host.UsableColumns : null;
            new HelpAction { MaxWidth = width ?? UsualColumns }.Invoke(parseResult);
            var command = parseResult.CommandResult.Command as CspCommand;
            var output = parseResult.InvocationConfiguration.Output;
            if (command is null)
            {
                output.Write(
                    "Two lines are a whole model:\n"
                        + "  s' = eps*(-s + (s + kappa - lambda)*c)\n  c' = s - (s + kappa)*c\n\n"
                );
            }

            output.Write($"Examples:\n  {string.Join("\n  ", command?.Examples ?? FirstSteps)}\n");
            if (command is null)
            {
                output.Write("\nFor a model with no eps, start with 'csp scales' or 'csp small'.\n");
                output.Write("'csp COMMAND --help' lists the options of a command.\n");
                output.Write(
                    "Exit codes: 0 done, 1 a claim does not hold, 2 bad input, "
                        + "3 a limit was reached, 130 interrupted.\n"
                );
            }

            return ExitCode.Done;
        }
    }

    // The built-in action reports the entry assembly, which is not csp when a test or another program hosts it.
    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"csp {typeof(Model).Assembly.GetName().Version?.ToString(3)}"
            );
            return ExitCode.Done;
        }
    }
}
