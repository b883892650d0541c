using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Input;

/// <summary>Walks, rewrites and builds formulas as trees, with no algebra.</summary>
internal static class SyntaxTrees
{
    public static IReadOnlyList<Expression> Children(Expression node) =>
        node switch
        {
            Call call => call.Arguments,
            Sum sum => sum.Terms,
            Negation negation => [negation.Operand],
            Product product => product.Factors,
            Quotient quotient => [quotient.Numerator, quotient.Denominator],
            Power power => [power.Base, power.Exponent],
            _ => [],
        };

    /// <summary>Every node from left to right, with its depth. It does not recurse.</summary>
    public static IEnumerable<(Expression Node, int Depth)> Walk(Expression root)
    {
        var pending = new Stack<(Expression Node, int Depth)>([(root, 0)]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var children = Children(next.Node);
            for (var i = children.Count - 1; i >= 0; i--)
            {
                pending.Push((children[i], next.Depth + 1));
            }
        }
    }

    public static IEnumerable<Name> Names(Expression root) => Walk(root).Select(step => step.Node).OfType<Name>();

    /// <summary>The names of the symbols and of the functions that a formula uses.</summary>
    public static IEnumerable<string> References(Expression root) =>
        Walk(root).Select(step => (step.Node as Name)?.Text ?? (step.Node as Call)?.Function).OfType<string>();

    /// <summary>The starting names, and all that can be reached from them.</summary>
    public static HashSet<T> Closure<T>(IEnumerable<T> start, Func<T, IEnumerable<T>> next)
    {
        var reached = start.ToHashSet();
        var pending = new Stack<T>(reached);
        while (pending.TryPop(out var name))
        {
            foreach (var found in next(name))
            {
                if (reached.Add(found))
                {
                    pending.Push(found);
                }
            }
        }

        return reached;
    }

    /// <summary>What formulas refer to, directly or through definitions.</summary>
    public static HashSet<string> Reached(IEnumerable<Expression> roots, ILookup<string, Definition> definitions) =>
        Closure(roots.SelectMany(References), name => definitions[name].SelectMany(FreeReferences));

    /// <summary>Some names, and the definitions that refer to one of them, directly or through others.</summary>
    public static HashSet<string> Dependents(IEnumerable<Definition> definitions, IEnumerable<string> names)
    {
        var users = definitions
            .SelectMany(FreeReferences, (definition, used) => (Used: used, User: definition.Target.Text))
            .ToLookup(link => link.Used, link => link.User);
        return Closure(names, name => users[name]);
    }

    /// <summary>What the body of a definition refers to, other than its own arguments.</summary>
    public static IEnumerable<string> FreeReferences(Definition definition) =>
        References(definition.Body).Where(used => !definition.Arguments.Contains(used));

    public static ILookup<string, Definition> ByName(IEnumerable<Definition> definitions) =>
        definitions.ToLookup(definition => definition.Target.Text);

    /// <summary>What a model's equations refer to, directly or through definitions.</summary>
    public static HashSet<string> Reached(ModelSyntax model)
    {
        var rightSides = model.Equations.Select(equation => equation.Right);
        var coefficients = model.Equations.Select(equation => equation.Coefficient).OfType<Expression>();
        return Reached(rightSides.Concat(coefficients), ByName(model.Definitions));
    }

    /// <summary>Rebuilds a tree from its leaves up, passing each node through a change.</summary>
    public static Expression Rewrite(Expression node, Func<Expression, Expression> change) =>
        change(WithChildren(node, [.. Children(node).Select(child => Rewrite(child, change))]));

    public static Expression WithChildren(Expression node, List<Expression> parts) =>
        node switch
        {
            Call call => new Call(call.Function, parts) { At = node.At, DerivativeBy = call.DerivativeBy },
            Sum => new Sum(parts) { At = node.At },
            Negation => new Negation(parts[0]) { At = node.At },
            Product => new Product(parts) { At = node.At },
            Quotient => new Quotient(parts[0], parts[1]) { At = node.At },
            Power => new Power(parts[0], parts[1]) { At = node.At },
            _ => node,
        };

    public static Expression Substitute(Expression root, Func<Name, Expression?> replacement) =>
        Rewrite(root, node => node is Name name ? replacement(name) ?? node : node);

    public static Expression Constant(Rational value, SourcePosition? at) =>
        value.Sign < 0 ? new Negation(new Number(-value) { At = at }) { At = at } : new Number(value) { At = at };

    public static Rational? ConstantOf(Expression node) =>
        node switch
        {
            Number number => number.Value,
            Negation { Operand: Number number } => -number.Value,
            _ => null,
        };

    public static Expression SumOf(IReadOnlyList<Expression> terms, SourcePosition? at) =>
        terms.Count switch
        {
            0 => Constant(0, at),
            1 => terms[0],
            _ => new Sum(terms) { At = at },
        };

    public static Expression ProductOf(IEnumerable<Expression?> factors, SourcePosition? at)
    {
        var flat = factors
            .OfType<Expression>()
            .SelectMany(factor => (factor as Product)?.Factors ?? [factor])
            .Where(factor => ConstantOf(factor) != 1)
            .ToList();
        return flat.Count switch
        {
            0 => Constant(1, at),
            1 => flat[0],
            _ => new Product(flat) { At = at },
        };
    }

    /// <summary>A term of a sum: a number of either sign times a formula.</summary>
    public static Expression Multiple(Rational coefficient, Expression term)
    {
        var size = ProductOf([Constant(coefficient.Sign < 0 ? -coefficient : coefficient, term.At), term], term.At);
        return coefficient.Sign < 0 ? new Negation(size) { At = term.At } : size;
    }

    /// <summary>
    /// A coefficient times other factors, if its numerator is a bare number: eps/8 and not eps*1/8. Otherwise null.
    /// </summary>
    public static Expression? WithFactorsInNumerator(Expression coefficient, params Expression?[] factors) =>
        coefficient switch
        {
            Number => ProductOf([coefficient, .. factors], null),
            Quotient { Numerator: Number number } quotient => new Quotient(
                ProductOf([number, .. factors], null),
                quotient.Denominator
            ),
            _ => null,
        };

    /// <summary>A formula times a whole power of a name.</summary>
    public static Expression TimesPower(Expression formula, Name basis, int exponent)
    {
        if (exponent == 0)
        {
            return formula;
        }

        var size = Math.Abs(exponent);
        Expression power = size == 1 ? basis : new Power(basis, Constant(size, basis.At)) { At = basis.At };
        return exponent > 0
            ? ProductOf([power, formula], formula.At)
            : new Quotient(formula, power) { At = formula.At };
    }

    /// <summary>The name itself if it is free, and otherwise the first free one of name_1, name_2, ...</summary>
    public static string FreeName(string name, Func<string, bool> isTaken)
    {
        var candidate = name;
        for (var i = 1; isTaken(candidate); i++)
        {
            candidate = $"{name}_{i}";
        }

        return candidate;
    }
}
