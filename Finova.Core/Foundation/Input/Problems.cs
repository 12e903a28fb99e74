namespace Finova.Core.Foundation;

/// <summary>Gathers what is wrong with a request, so that every bad field is named at once.</summary>
public sealed class Problems
{
    private const int MaxFields = 100;
    private readonly Dictionary<string, string> _fields;
    private readonly string _path;

    public Problems() : this([], "")
    {
    }

    private Problems(Dictionary<string, string> fields, string path) => (_fields, _path) = (fields, path);

    public Refusal? Refusal => _fields.Count == 0 ? null : Refusal.BadFields(_fields);

    /// <summary>Only a field's first problem is kept.</summary>
    public void Add(string propertyName, string problem) => AddAsSent(Wire.Name(propertyName), problem);

    public bool Has(string propertyName) => _fields.ContainsKey(_path + Wire.Name(propertyName));

    /// <summary>The value, or null after noting why there is none.</summary>
    public T? Take<T>(string propertyName, Result<T> result) where T : class
    {
        if (result.IsOk(out var value, out var refusal)) return value;
        Add(propertyName, refusal.Message);
        return null;
    }

    internal void AddAsSent(string field, string problem)
    {
        if (_fields.Count < MaxFields) _fields.TryAdd(_path + field, problem);
    }

    internal Problems Within(string field) => new(_fields, $"{_path}{field}.");
}
