using System.CommandLine;
using System.Diagnostics;

namespace Csp.Symbolic.Cli;

/// <summary>Runs one command line, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] args, Host host)
    {
        try
        {
            return Dispatch(args, host);
        }
        catch (Exception error)
        {
            var (message, code) = Explain(error);
            host.Tell(Message.Error(message, error as ModelException));
            return code;
        }
    }

    /// <summary>Reads a command line, or says what is wrong with it.</summary>
    public static ParseResult Parse(IReadOnlyList<string> words, Host host)
    {
        // A model may be called @name, and must not be read as a file of arguments.
        var parsed = CommandTree.Build(host).Parse(words, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new CommandException(UsageErrors.Describe(parsed));
        }

        return parsed;
    }

    private static int Dispatch(string[] args, Host host)
    {
        string[] words = args switch
        {
            [] => ["--help"],
            ["help", .. var rest] => [.. rest, "--help"],
            _ => args,
        };

        var parsed = Parse(words, host);
        if (parsed.CommandResult.Command is CspCommand command && parsed.Action is null)
        {
            return command.Run(parsed, host);
        }

        // What is left is System.CommandLine's own: --help, --version and completions.
        var code = ExitCode.Done;
        using var destination = Destination.Open(null, host);
        destination.Write(Invoke);
        return args.Length == 0 ? ExitCode.BadInput : code;

        void Invoke(TextWriter writer)
        {
            var configuration = new InvocationConfiguration
            {
                Output = writer,
                Error = host.Error,
                EnableDefaultExceptionHandler = false,
            };
            code = parsed.Invoke(configuration);
        }
    }

    public static (string Message, int Code) Explain(Exception error) =>
        error switch
        {
            CommandException known => (known.Message, known.Code),
            LimitExceededException => (error.Message, ExitCode.LimitReached),
            ModelException => (error.Message, ExitCode.BadInput),
            OutOfMemoryException => ("out of memory", ExitCode.LimitReached),
            OverflowException or InsufficientExecutionStackException => (
                "the formulas are too large to hold",
                ExitCode.LimitReached
            ),
            _ => (
                $"internal error ({error.GetType().Name} in {Thrower(error)}): {error.Message}\n"
                    + "This is a fault in csp, not in the model. "
                    + "Please report it with the model and the command.",
                ExitCode.InternalError
            ),
        };

    private static string? Thrower(Exception error)
    {
        var frame = new StackTrace(error).GetFrame(0);
        var type = frame is null ? null : DiagnosticMethodInfo.Create(frame)?.DeclaringTypeName;
        return type?[(type.LastIndexOf('.') + 1)..];
    }
}
