using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>What a result says to a reader, in no particular format. Formulas stay unprinted until a renderer asks for them.</summary>
internal sealed class Document(Model model)
{
    private readonly HashSet<string> invented = [];

    public Model Model { get; } = model;

    public List<DocumentBlock> Blocks { get; } = [];

    /// <summary>Names in formulas that are shown as something else, such as s_1 as s_1(0).</summary>
    public Dictionary<string, Notation> Spellings { get; } = [];

    public Name Small => new(Model.Small);

    public static Document Of(Result result)
    {
        var document = new Document(result.Model);
        document.Describe(result);
        if (!result.IsComplete)
        {
            document.Add(new Paragraph("This result is incomplete: the computation stopped early. What is given is exact as far as it goes.") { IsSummary = true });
        }

        return document;
    }

    /// <summary>Adds the sections for one result.</summary>
    public void Describe(Result result)
    {
        switch (result)
        {
            case SlowManifold manifold:
                ManifoldSections.Add(this, manifold);
                break;
            case FastFibers fibers:
                FiberSections.Add(this, fibers);
                break;
            case CspIterates iterates:
                IterateSections.Add(this, iterates);
                break;
            case Verification verification:
                VerificationSections.Add(this, verification);
                break;
            case InitialLayer layer:
                LayerSections.Add(this, layer);
                break;
            case CorrectedStart start:
                CorrectedStartSections.Add(this, start);
                break;
            default:
                throw new ModelException(null, "this result cannot be written as a document");
        }
    }

    public void Add(DocumentBlock block) => Blocks.Add(block);

    public void Section(Prose title, int level = 1) => Add(new Heading(title, level));

    public void Say(Prose text) => Add(new Paragraph(text));

    public void Equate(string label, Expression left, Formula right) => Add(new Equation(label, left, [new(right)]));

    /// <summary>The first of some letters that the model does not use, bare or with a subscript.</summary>
    public string Letter(params string[] choices)
    {
        var letter = choices.Concat(Enumerable.Range(1, 99).Select(n => choices[0] + new string('x', n))).First(choice => !ModelUses(choice));
        invented.Add(letter);
        return letter;
    }

    /// <summary>Whether a name, bare or with a subscript, already means something here.</summary>
    public bool Uses(string letter) => invented.Contains(letter) || ModelUses(letter);

    private bool ModelUses(string letter) => Model.System.Field.Generators.OfType<Symbol>().Where(symbol => symbol.Role != SymbolRole.Auxiliary).Select(symbol => symbol.Name)
        .Concat(Model.Syntax.Definitions.Select(definition => definition.Target.Text))
        .Concat(Model.Syntax.Functions.Select(function => function.Target.Text))
        .Any(name => name.StartsWith(letter, StringComparison.Ordinal) && (name.Length == letter.Length || !char.IsAsciiLetter(name[letter.Length])));
}
