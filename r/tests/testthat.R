testthat::test_check("latentpanel")
