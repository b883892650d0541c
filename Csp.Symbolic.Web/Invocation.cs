using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Csp.Symbolic.Cli;

namespace Csp.Symbolic.Web;

/// <summary>The command line that a request stands for.</summary>
internal sealed partial class Invocation
{
    private const string PlotOption = "--plot";
    private const string FormatOption = "--format";
    private const string ByTabs = "Choose the output with the tabs above the result.";

    /// <summary>The options that make no sense in a browser, each with what to do instead.</summary>
    private static readonly Dictionary<string, string> Withheld = new()
    {
        [FormatOption] = ByTabs,
        [PlotOption] = ByTabs,
        ["--output"] = "Use the Save button above the result.",
        ["--threads"] = "It computes on one thread.",
        ["--timeout"] = "Use the Stop button.",
        ["--max-memory"] = "The browser limits its memory.",
        ["--help"] = "The options are listed at the end of the form.",
    };

    private readonly List<string> words;

    public Invocation(Request request, string fileName)
    {
        words = [request.Command, fileName];
        var typed = Application.Parse([.. words, .. Split(request.Options)], SilentHost);
        var given = OptionsIn(typed);
        foreach (var option in given.Select(result => result.Option))
        {
            if (Withheld.TryGetValue(option.Name, out var instead))
            {
                throw new CommandException($"the page has no {option.Name}. {instead}");
            }
        }

        foreach (var (name, value) in request.Fields)
        {
            if (!given.Exists(result => result.Option.Name == name))
            {
                words.AddRange([name, value]);
            }
        }

        if (typed.CommandResult.Command is ComputingCommand command)
        {
            AddForView(command, given, request.View);
        }
        else
        {
            words.AddRange(given.SelectMany(WordsOf));
        }

        Parsed = Application.Parse(words, SilentHost);
    }

    /// <summary>A host with no streams, since the page takes results and warnings as values.</summary>
    public static Host SilentHost { get; } = new(() => Stream.Null, Stream.Null, () => TextWriter.Null);

    public ParseResult Parsed { get; }

    /// <summary>The words that decide what is computed, and not only how it is shown.</summary>
    public string Computation { get; private set; } = "";

    /// <summary>The words that change the model, which a suggested split needs beside its own.</summary>
    public IReadOnlyList<string> ModelChanges { get; private set; } = [];

    public static bool IsOffered(Option option) => !Withheld.ContainsKey(option.Name);

    public static bool HasPlot(Command command) => command.Options.Any(option => option.Name == PlotOption);

    /// <summary>Words as a POSIX shell reads them. They may come from a link, so nothing in them may expand.</summary>
    public static string Join(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", "'\"'\"'")}'"));

    public override string ToString() => "csp " + Join(words);

    private static IEnumerable<string> Split(string line)
    {
        if (Word().Replace(line, "").Trim() != "")
        {
            throw new CommandException("a quotation mark in the options is never closed");
        }

        return Word().Matches(line).Select(word => Quoted().Replace(word.Value, "$1$2"));
    }

    private static List<OptionResult> OptionsIn(ParseResult parsed)
    {
        // --help belongs to csp itself, whichever command it follows.
        var results = parsed.CommandResult.Children.Concat(parsed.RootCommandResult.Children);
        return [.. results.OfType<OptionResult>().Where(result => !result.Implicit)];
    }

    private static IEnumerable<string> WordsOf(OptionResult result) =>
        result.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany(token => new[] { result.Option.Name, token.Value });

    /// <summary>One field of options serves every view, so those that only another view uses are left out.</summary>
    private void AddForView(ComputingCommand command, List<OptionResult> given, string view)
    {
        var shared = command.Shared;
        var isFormat = view is not (Request.Typeset or Request.Plot);
        var format = isFormat ? FormatOptions.Formats.First(known => known.Word == view).Format : OutputFormat.Markdown;
        var forOutput = given.FindAll(result => shared.Format.All.Contains(result.Option));
        words.AddRange(given.Except(forOutput).SelectMany(WordsOf));
        Computation = Join(words);
        ModelChanges = [.. given.Where(result => shared.ForModel.Contains(result.Option)).SelectMany(WordsOf)];

        var applying = forOutput.Where(result => shared.Format.FormatNeeded(result.Option, format) is null);
        words.AddRange(applying.SelectMany(WordsOf));
        if (isFormat)
        {
            words.AddRange([FormatOption, view]);
        }

        // Some commands refuse these numbers unless there is a plot to use them in.
        var hasNumbers = given.Exists(result => shared.Numbers.ForPortrait.Contains(result.Option));
        if (view == Request.Plot || (hasNumbers && HasPlot(command)))
        {
            words.AddRange([PlotOption, "plot.svg"]);
        }
    }

    [GeneratedRegex("""(?:[^\s"']|"[^"]*"|'[^']*')+""")]
    private static partial Regex Word();

    [GeneratedRegex(
        """
            "([^"]*)"|'([^']*)'
            """
    )]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^[\w.,=/:+-]+\z")]
    private static partial Regex PlainWord();
}
