using Finova.Core.Foundation;

namespace Finova.Tests.Support;

/// <summary>For calling a use case as staff would once they have agreed. Its operation is never repeated, so needs no seed.</summary>
public static class ByStaff
{
    public static Operation Operation => new(new byte[32], isRepeatable: false) { By = new("staff@finova.test", IsStaff: true) };

    public static Caller In(Realm realm) => new(realm, [], Operation);
}
