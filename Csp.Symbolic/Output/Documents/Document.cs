using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Models;

namespace Csp.Symbolic.Output;

/// <summary>What a document explains only once.</summary>
internal enum Topic
{
    ArbitraryFunctions,
    KeptFunctions,
    Fibers,
}

/// <summary>
/// What a result says to a reader, in no particular format. Formulas stay unprinted until a renderer asks for them.
/// </summary>
internal sealed class Document(Equations equations, Model? model)
{
    private readonly HashSet<string> invented = [];
    private readonly Dictionary<string, string> letters = [];
    private readonly HashSet<Topic> topics = [];
    private readonly List<Scope> scopes = [];
    private readonly Dictionary<Formula, Scope> scopeOf = new(ReferenceEqualityComparer.Instance);

    /// <summary>The model of the result that is being described. A document about equations alone has none.</summary>
    public Model Model
    {
        get => model ?? throw new InvalidOperationException("The document is about equations that are not split.");
        set => model = value;
    }

    public Equations Equations => model?.Equations ?? equations;

    /// <summary>The names of the model's symbols, abbreviations and functions.</summary>
    public IEnumerable<string> ModelNames => model is null ? NamesIn(equations) : NamesIn(model);

    public string? Title => Equations.Syntax.Title ?? (IsReport ? "A fast-slow system" : null);

    /// <summary>Whether it is a whole document with numbered sections.</summary>
    public bool IsReport { get; set; }

    /// <summary>
    /// The variables that lead off the manifold, if formulas hold there. They read best in powers of these.
    /// </summary>
    public IReadOnlyList<string> FreeVariables { get; set; } = [];

    /// <summary>The scope of the formulas that are being added.</summary>
    public Scope Scope
    {
        get
        {
            if (!scopes.Exists(scope => scope.Suits(model)))
            {
                scopes.Add(new(Equations, model));
            }

            return scopes.First(scope => scope.Suits(model));
        }
    }

    public List<DocumentBlock> Blocks { get; } = [];

    /// <summary>
    /// Names in formulas that are shown as something else, such as s_1 as s_1(0). A name that is itself an argument of
    /// a notation is not.
    /// </summary>
    public Dictionary<string, Notation> Spellings { get; } = [];

    /// <summary>The names of the definitions that its formulas use.</summary>
    public HashSet<string> Defined { get; } = [];

    /// <summary>The <c>let</c> lines that it has given.</summary>
    public HashSet<string> ShownLets { get; } = [];

    /// <summary>The names and letters that already mean something here.</summary>
    public IEnumerable<string> Names => ModelNames.Concat(invented).Concat(Defined);

    public Name Small => new(Equations.Names.Eps.Name);

    public static Document Of(Outcome result, OutputOptions options)
    {
        var document = new Document(result.Equations, (result as Result)?.Model);
        if (!result.Step.IsLast)
        {
            const string Notice =
                "This result is incomplete: the computation stopped early. What is given is exact as far as it goes.";
            document.Add(new Paragraph(Notice) { IsSummary = true, StartsAfresh = true });
        }

        result.Describe(document);
        document.Finish(options);
        return document;
    }

    /// <summary>The names of a model's symbols, abbreviations and functions.</summary>
    public static IEnumerable<string> NamesIn(Model model) =>
        NamesIn(model.Equations).Concat(model.Facts.KeptFunctions.Select(kept => kept.Function.Label.Name));

    public static IEnumerable<string> NamesIn(Equations equations) =>
        equations
            .Names.Symbols.Keys.Concat(equations.Syntax.Definitions.Select(definition => definition.Target.Text))
            .Concat(equations.Syntax.Functions.Select(function => function.Target.Text));

    /// <summary>
    /// The blocks, with neighbouring equations joined. A run ends its sentence unless the text after it goes on in
    /// lower case.
    /// </summary>
    public IEnumerable<DocumentBlock> InRuns()
    {
        var run = new List<Display>();
        foreach (var block in Blocks)
        {
            if (block is Display display)
            {
                run.Add(display);
                continue;
            }

            if (run.Count > 0)
            {
                var goesOn = block is Paragraph next && next.Text.ToString() is [>= 'a' and <= 'z', ..];
                yield return new DisplayRun(run, goesOn ? "," : ".");
                run = [];
            }

            yield return block;
        }

        if (run.Count > 0)
        {
            yield return new DisplayRun(run, ".");
        }
    }

    /// <summary>The tree that a formula is shown as.</summary>
    public Expression Shape(Formula formula) => ScopeOf(formula).Shape(formula);

    /// <summary>
    /// Whether a formula is shown as 0. Asking each compact formula itself would repeat their shared work.
    /// </summary>
    public bool ShowsZero(Formula formula) =>
        formula.Node is null ? formula.IsZero : Shape(formula) is Number { Value.IsZero: true };

    public Scope ScopeOf(Formula formula) => scopeOf.GetValueOrDefault(formula) ?? Scope;

    public void Add(DocumentBlock block)
    {
        Blocks.Add(block);
        if (block is Display display)
        {
            var scope = Scope;
            foreach (var formula in display.Formulas)
            {
                scopeOf[formula] = scope;
            }
        }
    }

    public void Section(Prose title, int level = 1) => Add(new Heading(title, level));

    public void Say(Prose text) => Add(new Paragraph(text) { StartsAfresh = Blocks is [.., Paragraph or Table] });

    public void Equate(string label, Expression left, Formula right) => Add(new Equation(label, left, [new(right)]));

    /// <summary>True the first time that it is asked of a topic, so that a report explains each thing once.</summary>
    public bool IsNew(Topic topic) => topics.Add(topic);

    /// <summary>The first of some letters that the model does not use, bare or with a subscript.</summary>
    public string Letter(params string[] choices)
    {
        var key = string.Join(',', choices);
        if (!letters.TryGetValue(key, out var letter))
        {
            letter = Letters.Free(ModelNames, choices);
            letters[key] = letter;
        }

        invented.Add(letter);
        return letter;
    }

    /// <summary>Keeps a name from being given to anything else.</summary>
    public void Reserve(string name) => invented.Add(name);

    /// <summary>Settles how each formula is written, and adds the definitions that this needs.</summary>
    private void Finish(OutputOptions options)
    {
        var formulas = Blocks.OfType<Display>().SelectMany(display => display.Formulas).ToList();
        var isCompact = model is { IsCompact: true } || formulas.Exists(formula => formula.Node is not null);
        var free = FreeVariables.Count > 0 && !isCompact ? string.Join(',', FreeVariables) : null;
        var collector = (options.Collect ?? free) is { } names ? new Collector(Equations, formulas, names) : null;
        foreach (var scope in scopes)
        {
            scope.Collector = collector;
            if (isCompact || options.Abbreviate)
            {
                WhereLists.Add(this, scope, onlyAbbreviates: !isCompact);
            }
        }

        for (var i = 0; i < Blocks.Count; i++)
        {
            if (Blocks[i] is Condition condition)
            {
                var equation = condition.AsEquation();
                scopeOf[equation.Formulas.Single()] = ScopeOf(condition.Formula);
                Blocks[i] = equation;
            }
        }
    }
}
