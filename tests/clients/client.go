// client URI PASSWORD STATEMENT
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

func ask(ctx context.Context) error {
	driver, err := neo4j.NewDriverWithContext(os.Args[1], neo4j.BasicAuth("neo4j", os.Args[2], ""))
	if err != nil {
		return err
	}
	defer driver.Close(ctx)
	result, err := driver.NewSession(ctx, neo4j.SessionConfig{}).Run(ctx, os.Args[3], map[string]any{"s": 0, "t": 4})
	first, err := neo4j.CollectWithContext(ctx, result, err)
	if err != nil {
		return err
	}
	second, err := neo4j.ExecuteQuery(ctx, driver, os.Args[3], map[string]any{"s": 0, "t": 5}, neo4j.EagerResultTransformer)
	if err == nil {
		fmt.Println(first[0].Values[0], second.Records[0].Values[0])
	}
	return err
}

func main() {
	if err := ask(context.Background()); err != nil {
		fmt.Println(err)
	}
}
