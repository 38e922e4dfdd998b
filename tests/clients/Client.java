import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.exceptions.Neo4jException;

/** java Client.java URI PASSWORD STATEMENT */
public class Client {
    public static void main(String[] arguments) {
        try (var driver = GraphDatabase.driver(arguments[0], AuthTokens.basic("neo4j", arguments[1]));
                var session = driver.session()) {
            var first = session.run(arguments[2], Map.<String, Object>of("s", 0, "t", 4)).single();
            var second = driver.executableQuery(arguments[2]).withParameters(Map.of("s", 0, "t", 5)).execute();
            System.out.println(first.get(0).asBoolean() + " " + second.records().get(0).get(0).asBoolean());
        } catch (Neo4jException error) {
            System.out.println(error.code());
        }
    }
}
