namespace Csp.Symbolic.Results;

/// <summary>
/// What a result holds for scripts and programs, in no particular format. JSON is its <see cref="Data"/>, and an export
/// to code is its <see cref="Quantities"/>, which a result declares as it puts them into the data.
/// </summary>
internal sealed class Declaration
{
    public const string CriticalName = "critical";
    public const string CriticalJacobianName = "critical_jacobian";
    public const int Schema = 1;

    private readonly Model model;
    private readonly List<Quantity> quantities = [];
    private readonly List<string> notes = [];

    /// <summary>Starts with what every result has.</summary>
    /// <param name="result">The result.</param>
    /// <param name="model">Its model, in the form whose critical manifold is declared.</param>
    public Declaration(Result result, Model model)
    {
        this.model = model;
        Variables = [.. model.Slow, .. model.Facts.Unknowns];
        Data = new Fields
        {
            ["schema"] = Schema,
            ["name"] = model.Title,
            ["small"] = model.Small,
            ["slow"] = model.Slow,
            ["fast"] = model.Fast,
            ["parameters"] = model.Parameters,
            ["order"] = result.Order,
            ["complete"] = result.IsComplete,
            ["warnings"] = result.AllWarnings,
        };
        Data.AddUnlessEmpty("functions", result.ArbitraryFunctions);
        Data.AddUnlessEmpty("critical", model.CriticalEquations);
        Data.AddUnlessEmpty("eliminated", model.Eliminated);
        var totals = model.Syntax.Totals.ToDictionary(total => total.Target.Text, total => total.Value.ToString());
        Data.AddUnlessEmpty("totals", totals);
    }

    public Fields Data { get; }

    /// <summary>Null for a result that has no formulas to export.</summary>
    public ExportHeading? Heading { get; private set; }

    /// <summary>
    /// The variables that the quantities have in common. Unless a result says otherwise, they are those that give a
    /// point of the critical manifold.
    /// </summary>
    public IReadOnlyList<string> Variables { get; set; }

    /// <summary>The result's own quantities.</summary>
    public IReadOnlyList<Quantity> OwnQuantities => quantities;

    /// <summary>The result's own quantities, and then the model's.</summary>
    public IEnumerable<Quantity> Quantities => quantities.Concat(ModelQuantities);

    /// <summary>What a user of the quantities must know.</summary>
    public IEnumerable<string> Notes => notes;

    /// <summary>Every formula that JSON or an export prints, each object once.</summary>
    public IEnumerable<Formula> Formulas =>
        Data
            .Formulas.Concat(Quantities.SelectMany(quantity => quantity.Formulas))
            .Distinct<Formula>(ReferenceEqualityComparer.Instance);

    private string UnknownNames => string.Join(", ", model.Facts.Unknowns);

    // They are made only when asked for, since JSON needs no Jacobian.
    private IReadOnlyList<Quantity> ModelQuantities => field ??= [.. CriticalQuantities(), .. EliminatedQuantities()];

    public void ExportAs(string name, string subject) => Heading = new(name, subject);

    public void Note(string sentence) => notes.Add(sentence);

    /// <summary>Exports a quantity, and puts it into the data under a key.</summary>
    public void Add(string key, Quantity quantity) => Add(Data, key, quantity);

    /// <summary>Exports a quantity, and puts it into a part of the data under a key.</summary>
    public void Add(Fields part, string key, Quantity quantity)
    {
        Export(quantity);
        part.Add(key, quantity.Value);
    }

    /// <summary>Exports a quantity that has its place in the data by other means.</summary>
    public void Export(Quantity quantity) => quantities.Add(quantity);

    private IEnumerable<Quantity> CriticalQuantities()
    {
        var equations = model.CriticalEquations;
        if (equations.Count == 0)
        {
            yield break;
        }

        var critical = Quantity.Vector(CriticalName, "What vanishes on the critical manifold.", equations);
        yield return critical with
        {
            IsOfModel = true,
        };

        var meaning = $"Its derivative by {UnknownNames}, for Newton's method.";
        yield return Quantity.Matrix(CriticalJacobianName, meaning, model.Facts.CriticalJacobian) with
        {
            IsOfModel = true,
        };
    }

    private IEnumerable<Quantity> EliminatedQuantities()
    {
        if (model.Eliminated.Count == 0)
        {
            yield break;
        }

        const string Meaning = "The species that conservation laws removed, at any point.";
        var species = Quantity.Vector("eliminated", Meaning, model.Eliminated);
        var needed = species.Formulas.SelectMany(formula => formula.Symbols).Select(symbol => symbol.Name);
        var ownVariables = model.Slow.Concat(model.Fast).Intersect(needed).Except(Variables);
        yield return species with
        {
            IsOfModel = true,
            OwnVariables = [.. ownVariables],
        };
    }
}

/// <summary>What an export is called.</summary>
/// <param name="Name">A name for the whole, such as slow_manifold.</param>
/// <param name="Subject">The start of the sentence that says what it holds.</param>
internal sealed record ExportHeading(string Name, string Subject);
