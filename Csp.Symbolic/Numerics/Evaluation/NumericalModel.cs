using System.Globalization;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Input;
using Csp.Symbolic.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Csp.Symbolic.Numerics;

/// <summary>
/// A model with a number for each parameter, and the numbers that it and the caller give for its variables and eps.
/// </summary>
internal sealed class NumericalModel
{
    private const string HowToGive = "Give numbers with --point, or on a 'values' line in the model.";

    private readonly Dictionary<string, double> known = [];

    /// <param name="model">The model.</param>
    /// <param name="point">
    /// Numbers for any of its names. They take the place of those on its <c>values</c> lines.
    /// </param>
    public NumericalModel(Model model, IReadOnlyDictionary<string, double>? point)
    {
        RefuseArbitraryFunctions(model);
        var exact = new Dictionary<string, Rational>();
        foreach (var (typed, value) in point ?? new Dictionary<string, double>())
        {
            var symbol = SymbolNamed(model, typed);
            if (!double.IsFinite(value))
            {
                throw new ModelException(null, $"the value of '{typed}' is not a finite number");
            }

            known[symbol.Name] = value;
            if (symbol.Role == SymbolRole.Parameter)
            {
                exact[symbol.Name] = AsTyped(value);
            }
        }

        // Values may be given in terms of one another, so they are worked out again with the caller's parameters.
        var equations = model.Equations;
        var overridden =
            exact.Count == 0 ? equations : new(model.Syntax, equations.Numbers.Concat(exact).ToDictionary());
        var rest = ReadValues(overridden);
        var needed = overridden.Parameters.Select(symbol => symbol.Name).ToList();
        Require(needed);
        foreach (var name in needed)
        {
            exact[name] = rest[name];
        }

        // The numbers decide which exponents are whole, which pivots vanish and which branches there are.
        Model = exact.Count == 0 ? model : model.WithNumbers(exact);
        Parameters = model
            .Parameters.Where(known.ContainsKey)
            .ToDictionary(name => name, name => known[name])
            .AsReadOnly();
    }

    /// <summary>The model with no parameter left.</summary>
    public Model Model { get; }

    public CompactSystem System => field ??= Model.Analysis.NewCompact();

    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>Whether every variable has a number.</summary>
    public bool HasPoint => System.X.All(x => known.ContainsKey(x.Name));

    /// <summary>The number that the point or the model has for eps, if that is positive.</summary>
    public double? OwnEps => known.TryGetValue(Model.Small, out var eps) && eps > 0 ? eps : null;

    public static double RequirePositive(double eps, string name)
    {
        if (eps <= 0 || !double.IsFinite(eps))
        {
            throw new ModelException(null, $"{name} must be a positive number, not {eps.Text()}");
        }

        return eps;
    }

    /// <summary>
    /// The caller's eps, or else the model's, if either has one. If only the options brought eps in, the model's is 1.
    /// </summary>
    public double? Eps(double? given)
    {
        if (given is not null)
        {
            return RequirePositive(given.Value, Model.Small);
        }

        if (known.TryGetValue(Model.Small, out var eps))
        {
            return RequirePositive(eps, Model.Small);
        }

        return Model.Syntax.IsSmallBroughtIn ? 1 : null;
    }

    /// <summary>
    /// The point in a system's order of variables. Those that are not needed and have no number are zero.
    /// </summary>
    public Vector<double> Point(CompactSystem system, IEnumerable<Leaf> needed)
    {
        Require(needed.Select(symbol => symbol.Name));
        return Vector<double>.Build.Dense([.. system.X.Select(x => known.GetValueOrDefault(x.Name))]);
    }

    /// <summary>Runs a computation at the point, and turns a failure of its arithmetic into a refusal.</summary>
    public T Guarded<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (ArithmeticException error)
        {
            var place = string.Join(
                ", ",
                System.X.Where(x => known.ContainsKey(x.Name)).Select(x => $"{x.Name} = {known[x.Name].Text(6)}")
            );
            throw new ModelException(
                null,
                $"the expansions cannot be evaluated at {place}: {error.Message.TrimEnd('.')}",
                "Choose a point near a regular part of the critical manifold."
            );
        }
    }

    private static void RefuseArbitraryFunctions(Model model)
    {
        var names = Node.Reached(model.Equations.Rates.Values)
            .OfType<Application>()
            .Select(call => call.Function)
            .OfType<ArbitraryFunction>()
            .Select(f => f.Name)
            .Distinct()
            .ToList();
        if (names.Count > 0)
        {
            var what = names.Count == 1 ? "is an arbitrary function" : "are arbitrary functions";
            throw new ModelException(
                null,
                $"{Quoted(names)} {what}, with no numerical value",
                $"Replace each 'function' line by a formula, as in 'let {names[0]}(...) = ...'."
            );
        }
    }

    private static Leaf SymbolNamed(Model model, string typed)
    {
        var symbols = model
            .Equations.Names.Symbols.Values.Where(symbol => symbol.Role is not (SymbolRole.Auxiliary or SymbolRole.Pi))
            .ToList();
        var name = GreekSpelling.SpellOut(typed);
        bool IsMeant(Leaf symbol) =>
            symbol.Name == name || (symbol.Role == SymbolRole.Small && symbol.Name == "eps" && name == "epsilon");
        return symbols.Find(IsMeant)
            ?? throw new ModelException(
                null,
                $"the model has no variable or parameter '{typed}'",
                Spelling.DidYouMean(name, symbols.Select(symbol => symbol.Name))
            );
    }

    /// <summary>The shortest decimal that rounds to a double: 0.1 is 1/10, which keeps the expansions small.</summary>
    private static Rational AsTyped(double value) =>
        DecimalLiteral.Parse(Math.Abs(value).ToString("R", CultureInfo.InvariantCulture), new("point", 1, 1, ""))
        * Math.Sign(value);

    private static string Quoted(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private Dictionary<string, Rational> ReadValues(Equations equations)
    {
        var exact = new Dictionary<string, Rational>();
        foreach (var (name, formula) in equations.Values.Where(entry => !known.ContainsKey(entry.Key)))
        {
            if (Node.Leaves([formula]).All(other => other.Role == SymbolRole.Pi || known.ContainsKey(other.Name)))
            {
                var value = ValueOf(formula);
                if (!double.IsFinite(value))
                {
                    throw new ModelException(null, $"the value of '{name}', {formula}, is not a finite real number");
                }

                known[name] = value;
                exact[name] = (formula as Constant)?.Value ?? AsTyped(value);
            }
        }

        return exact;
    }

    /// <summary>It is NaN where the formula has no value.</summary>
    private double ValueOf(Node formula)
    {
        try
        {
            return new Formula(formula).Evaluate(known);
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    private void Require(IEnumerable<string> names)
    {
        var missing = names.Where(name => !known.ContainsKey(name)).ToList();
        if (missing.Count > 0)
        {
            throw new ModelException(null, $"there is no number for {Quoted(missing)}", HowToGive);
        }
    }
}
