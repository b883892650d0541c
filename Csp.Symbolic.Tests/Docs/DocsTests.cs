using System.Text.RegularExpressions;

namespace Csp.Symbolic.Tests.Docs;

/// <summary>Runs the examples in the README and in docs/.</summary>
public partial class DocsTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order(),
    ];

    private static IEnumerable<string> Names => Pages.Select(page => Path.GetRelativePath(Repository.Root, page));

    private static IEnumerable<string> PagesWithCommands => Names.Where(page => Command().IsMatch(Text(page)));

    /// <summary>
    /// Each line that starts with csp must succeed. The lines under one that starts with $ must be in its output.
    /// A block that has a file's name after its language is saved under that name first.
    /// </summary>
    [TestCaseSource(nameof(PagesWithCommands))]
    public void CommandsRun(string page)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(Path.Combine(folder.Path, "models"));
        foreach (var name in Repository.ModelNames())
        {
            File.Copy(Repository.ModelPath(name), Path.Combine(folder.Path, "models", name + ".csp"));
        }

        foreach (var file in Directory.GetFiles(Repository.PathOf("Csp.Symbolic.Tests", "Docs", "Files")))
        {
            File.Copy(file, Path.Combine(folder.Path, Path.GetFileName(file)));
        }

        foreach (Match file in NamedFile().Matches(Text(page)))
        {
            folder.Write(file.Groups["name"].Value, file.Groups["text"].Value);
        }

        foreach (Match match in Command().Matches(Text(page)))
        {
            var run = RunPipe(match.Groups["arguments"].Value, folder);
            Assert.That(run.Output, Does.Contain(match.Groups["output"].Value), match.Value);
            if (match.Groups["file"].Success)
            {
                folder.Write(match.Groups["file"].Value, run.Output);
            }
        }
    }

    [Test]
    public void ModelsOpen()
    {
        var models = Blocks("csp").Select(text => Model.Parse(text)).ToList();
        Assert.That(models, Is.Not.Empty.And.All.Property(nameof(Model.Fast)).Not.Empty);
    }

    [Test]
    public void TheCSharpIsThatOfTheTestedExamples()
    {
        // The formatter decides the layout of the tested copy, and adds commas at the ends of lines.
        static string Compressed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c != ','));
        var tested = Compressed(Text(Path.Combine("Csp.Symbolic.Tests", "Docs", "LibraryExamples.cs")));
        Assert.That(
            Blocks("csharp").Select(block => tested.Contains(Compressed(block), StringComparison.Ordinal)),
            Is.Not.Empty.And.All.True
        );
    }

    [Test]
    public void TheTestsThatThePaperPageNamesExist()
    {
        var tests = typeof(DocsTests)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetMethods())
            .Select(method => method.Name);
        var named = TestName()
            .Matches(Text(Path.Combine("docs", "paper.md")))
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.That(named, Is.Not.Empty);
        Assert.That(named.Except(tests), Is.Empty);
    }

    [Test]
    public void LinksLeadToFiles() =>
        Assert.That(
            Names.SelectMany(page =>
                Link()
                    .Matches(Text(page))
                    .Select(link => Repository.PathOf(Path.GetDirectoryName(page), link.Groups[1].Value))
            ),
            Is.Not.Empty.And.All.Exist
        );

    [TestCase("CITATION.cff", "\nversion: ")]
    [TestCase("docs/tutorial.md", "Version ")]
    public void ACitationHasThisVersion(string file, string before) =>
        Assert.That(Text(file), Does.Contain(before + typeof(Model).Assembly.GetName().Version.ToString(3)));

    /// <summary>Runs each command of a pipe, with a file of the output before it in place of the dash.</summary>
    private static ToolRun RunPipe(string line, ScratchFolder folder)
    {
        const string Piped = "piped";
        ToolRun run = null;
        foreach (var command in line.Split(" | csp "))
        {
            var words = Argument().Matches(command).Select(word => word.Value == "-" ? Piped : word.Value.Trim('"'));
            run = ExternalTool.Run(
                "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "csp.dll"), .. words],
                folder.Path
            );
            Assert.That(run.ExitCode, Is.Zero, command + run.Error);
            folder.Write(Piped, run.Output);
        }

        return run;
    }

    private static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    private static IEnumerable<string> Blocks(string language) =>
        Names
            .SelectMany(page => Block().Matches(Text(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [GeneratedRegex(
        @"^(?:\$ csp (?<arguments>.*)\n(?<output>[^`]*)| *csp (?<arguments>[a-z]+ [^>\n]*)(?:> (?<file>\S+))?$)",
        RegexOptions.Multiline
    )]
    private static partial Regex Command();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Argument();

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"```csp (?<name>\S+)\n(?<text>[^`]*)```")]
    private static partial Regex NamedFile();

    [GeneratedRegex(@"`([A-Z]\w+)`")]
    private static partial Regex TestName();

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex Link();
}
