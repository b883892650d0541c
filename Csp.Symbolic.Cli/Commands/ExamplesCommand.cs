using System.CommandLine;
using System.Reflection;

namespace Csp.Symbolic.Cli;

/// <summary>Lists and prints the files of models/, which are embedded so that an installed tool has them.</summary>
internal sealed class ExamplesCommand : CspCommand
{
    private readonly Argument<string> name = new("NAME")
    {
        Description = "The model to print",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Setting output;

    public ExamplesCommand(SharedOptions shared)
        : base(
            "examples",
            "List the bundled models, or print one",
            "csp examples",
            "csp examples mmh > mmh.csp",
            "csp examples van-der-pol | csp manifold -"
        )
    {
        Arguments.Add(name);
        output = shared.Output;
        Accept(output);
    }

    private static Assembly Bundle => typeof(ExamplesCommand).Assembly;

    public static string[] Files => [.. Bundle.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    /// <summary>The file name of the bundled model that is called this, with or without its ending.</summary>
    public static string? Find(string name) =>
        Array.Find(Files, file =>
            name.Equals(file, StringComparison.OrdinalIgnoreCase)
            || name.Equals(Stem(file), StringComparison.OrdinalIgnoreCase)
        );

    public override int Run(ParseResult parsed, Host host)
    {
        var text = parsed.GetValue(name) is { } wanted ? Print(wanted) : List();
        using var destination = Destination.Open(output.Text(parsed), host);
        destination.Write(writer => writer.Write(text));
        return ExitCode.Done;
    }

    private static string Print(string wanted)
    {
        if (Find(wanted) is not { } file)
        {
            var hint = UsageErrors.Hint(wanted, Files.Select(Stem));
            throw new CommandException($"there is no example '{wanted}'.{hint} 'csp examples' lists them.");
        }

        return Read(file);
    }

    private static string List()
    {
        var width = Files.Max(file => Stem(file).Length) + 2;
        return string.Concat(Files.Select(file => $"{Stem(file).PadRight(width)}{TitleOf(file)}".TrimEnd() + "\n"))
            + "\nPrint one with 'csp examples NAME', or run it with 'csp examples NAME | csp manifold -'.\n";
    }

    public static string? TitleOf(string file)
    {
        const string Keyword = "name ";
        var titleLine = Array.Find(Read(file).Split('\n'), line => line.StartsWith(Keyword, StringComparison.Ordinal));
        return titleLine?[Keyword.Length..];
    }

    private static string Stem(string file) => Path.GetFileNameWithoutExtension(file);

    public static string Read(string file)
    {
        using var reader = new StreamReader(Bundle.GetManifestResourceStream(file)!);
        return reader.ReadToEnd();
    }
}
